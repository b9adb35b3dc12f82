/** Unacknowledged events in IndexedDB, so that they outlive the page. Without it, nothing is kept. */

/** @import { Json } from "./apparatus.js" */
/** @typedef {{token: string, trial: number, stream: number}} Owner */

const STORE = "events";
const OPEN_MS = 2000;

/** @type {IDBDatabase | null} */
let database = null;

/** @returns {Promise<void>} Settles quickly even where storage is blocked, or hangs. */
export function openShelf() {
  return new Promise((resolve) => {
    setTimeout(resolve, OPEN_MS);
    try {
      const opening = indexedDB.open("studyplatform-outbox", 1);
      opening.onupgradeneeded = () => opening.result.createObjectStore(STORE);
      opening.onerror = () => resolve();
      opening.onsuccess = () => {
        database = opening.result;
        resolve();
      };
    } catch {
      resolve();
    }
  });
}

export const shelfWorks = () => database !== null;

/** @param {(store: IDBObjectStore) => void} change */
function write(change) {
  try {
    if (!database) return;
    const transaction = database.transaction(STORE, "readwrite");
    transaction.onabort = () => (database = null);
    change(transaction.objectStore(STORE));
    // Left to commit by itself, it would be lost with a page that is closing.
    transaction.commit();
  } catch {
    database = null;
  }
}

/**
 * @param {Owner} owner
 * @param {Json} event
 */
export function shelve({ token, trial, stream }, event) {
  write((store) => store.put({ token, trial, stream, event }, [token, trial, stream, event.seq]));
}

/**
 * @param {Owner} owner
 * @param {number} seq The last event to forget.
 */
export function unshelve({ token, trial, stream }, seq) {
  const stretch = IDBKeyRange.bound([token, trial, stream, 0], [token, trial, stream, seq]);
  write((store) => store.delete(stretch));
}

/** @returns {Promise<{owner: Owner, events: Json[]}[]>} What any page left, in order. */
export async function shelved() {
  /** @type {(Owner & {event: Json})[]} */
  const rows = await new Promise((resolve) => {
    if (!database) return resolve([]);
    const reading = database.transaction(STORE).objectStore(STORE).getAll();
    reading.onsuccess = () => resolve(reading.result);
    reading.onerror = () => resolve([]);
  });
  /** @type {Map<string, {owner: Owner, events: Json[]}>} */
  const streams = new Map();
  for (const { event, ...owner } of rows) {
    const key = JSON.stringify(owner);
    if (!streams.has(key)) streams.set(key, { owner, events: [] });
    streams.get(key)?.events.push(event);
  }
  return [...streams.values()];
}
