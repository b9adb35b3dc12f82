/** What searching does to a trial's state, which `apparatus/search_products.py` reads. */

/** @import { Json, Trial } from "../runtime/apparatus.js" */

const PEOPLE_IN_A_ROW = 4;

/** @type {WeakMap<Trial, {signal?: AbortSignal, asked?: number}>} */
const openings = new WeakMap();

/**
 * @param {Trial} trial
 * @param {string} key
 * @param {Json} record
 */
function appended(trial, key, record) {
  const number = Object.keys(trial.state[key] ?? {}).length + 1;
  return { [key]: { [number]: { ...record, at: Math.round(trial.now()) } } };
}

/**
 * One change of view.
 * @param {Trial} trial
 * @param {string} how
 * @param {Json[]} anchors Those now in force, the newest last.
 * @param {number[]} seen The resources now shown.
 */
export const movePatch = (trial, how, anchors, seen) => appended(trial, "moves", { how, anchors, seen });

/** @param {Trial} trial One change to a query. */
export const editPatch = (trial) => appended(trial, "edits", {});

/**
 * Of several that are asked for at once, the last is shown.
 * @param {Trial} trial
 * @param {number} id
 */
export async function openDetails(trial, id) {
  const opening = openings.get(trial) ?? {};
  openings.set(trial, opening);
  opening.asked = id;
  const details = await trial.call("details", { id });
  if (opening.asked !== id || opening.signal?.aborted) return;
  trial.emit("details", { id }, { details: { year: null, ...details }, opened: { [id]: true } });
}

/** @param {Trial} trial */
export function closeDetails(trial) {
  delete openings.get(trial)?.asked;
  const { details } = trial.state;
  if (details) trial.emit("close_details", { id: details.id }, { details: null });
}

/**
 * @param {Trial} trial
 * @param {Json} resource A row, or details.
 */
function toggleSaved(trial, { id, title, year, venue, cited, people = [], more_people = 0 }) {
  if (trial.state.saved?.[id]) return trial.emit("unsave", { id }, { saved: { [id]: null } });
  /** @type {string[]} */
  const names = people.map((/** @type {Json} */ person) => person.name ?? person);
  const row = {
    ...{ id, title, year: year ?? null, venue: venue ?? "", cited: cited ?? 0 },
    people: names.slice(0, PEOPLE_IN_A_ROW),
    more_people: more_people + names.slice(PEOPLE_IN_A_ROW).length,
    at: Math.round(trial.now()),
  };
  trial.emit("save", { id }, { saved: { [id]: row } });
}

/**
 * Make the buttons of rows, details and the tray work.
 * @param {HTMLElement} stage
 * @param {Trial} trial
 * @param {AbortSignal} signal
 * @param {{find: (id: number) => Json | undefined}} rows Those that the apparatus shows.
 */
export function attachResources(stage, trial, signal, { find }) {
  openings.set(trial, { signal });
  /** @type {HTMLElement | undefined} */
  let opener;
  /** @param {MouseEvent} event */
  const act = async ({ target, detail }) => {
    const button = target instanceof Element && target.closest("[data-open], [data-save], [data-close]");
    if (!(button instanceof HTMLElement)) return;
    const { open, save } = button.dataset;
    if (open !== undefined) {
      opener = button;
      await openDetails(trial, Number(open));
      // A click without a count came from the keyboard, which would have far to go to the details.
      const close = stage.querySelector(".resource-details [data-close]");
      if (!detail && document.activeElement === button && close instanceof HTMLElement) close.focus();
    } else if (save !== undefined) {
      const { saved, details } = trial.state;
      const id = Number(save);
      const resource = saved?.[id] ?? (details?.id === id ? details : find(id));
      if (resource) toggleSaved(trial, resource);
    } else {
      closeDetails(trial);
      opener?.focus({ preventScroll: true });
    }
  };
  stage.addEventListener("click", act, { signal });
}
