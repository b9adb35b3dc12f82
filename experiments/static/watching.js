/** What the monitor and the replay share: a socket that only listens, the API, and times. */

import { backOff } from "/static/runtime/retry.js";
import { csrfToken } from "./csrf.js";

/** @import { Json } from "/static/runtime/apparatus.js" */

// The server speaks at least every ten seconds, even with no news.
const SILENCE_MS = 25_000;

/** The server said no: the login, the role or the data is gone, or the request was wrong. */
export class Denied extends Error {}

/**
 * @param {string} path After `/api/v1/`.
 * @param {Json} [body] Makes it a POST.
 * @returns {Promise<Json>}
 */
export async function api(path, body) {
  const response = await fetch(`/api/v1/${path}`, {
    ...(body && { method: "POST", body: JSON.stringify(body) }),
    headers: { "Content-Type": "application/json", "X-CSRFToken": csrfToken() },
    signal: AbortSignal.timeout(SILENCE_MS),
  });
  if (response.ok) return response.json();
  const cause = `The server answered ${response.status}.`;
  if (response.status >= 500) throw new Error(cause);
  throw new Denied((await response.json().catch(() => ({}))).message ?? cause);
}

/**
 * Listen for as long as the page may. Between sockets `poll` asks over HTTP, which serves where
 * sockets are blocked and tells a lost role from a lost connection.
 * @param {object} feed
 * @param {() => string} feed.path After `/ws/v1/`.
 * @param {(message: Json) => void} feed.hear
 * @param {() => Promise<void>} feed.poll
 * @param {(connected: boolean) => void} feed.connected
 * @returns {Promise<Denied>}
 */
export async function watch({ path, hear, poll, connected }) {
  for (let failures = 0; ; failures++) {
    await listen(path(), (message) => {
      failures = 0;
      connected(true);
      hear(message);
    });
    try {
      await poll();
      connected(true);
    } catch (error) {
      if (error instanceof Denied) return error;
      connected(false);
    }
    await backOff(failures);
  }
}

/**
 * @param {string} path
 * @param {(message: Json) => void} hear
 * @returns {Promise<void>} Settles when the socket has closed or gone quiet.
 */
function listen(path, hear) {
  return new Promise((resolve) => {
    const socket = new WebSocket(`${location.origin.replace("http", "ws")}/ws/v1/${path}`);
    const end = () => {
      clearTimeout(watchdog);
      socket.onmessage = socket.onclose = null;
      socket.close();
      resolve();
    };
    let watchdog = setTimeout(end, SILENCE_MS);
    socket.onclose = end;
    socket.onmessage = ({ data }) => {
      clearTimeout(watchdog);
      watchdog = setTimeout(end, SILENCE_MS);
      hear(JSON.parse(data));
    };
  });
}

/**
 * As on a stopwatch: 12:05, or with `tenths` 12:05.3.
 * @param {number} milliseconds
 */
export function stopwatch(milliseconds, tenths = false) {
  const all = Math.floor(Math.max(milliseconds, 0) / 100);
  const seconds = String(Math.floor(all / 10) % 60).padStart(2, "0");
  return `${Math.floor(all / 600)}:${seconds}${tenths ? `.${all % 10}` : ""}`;
}
