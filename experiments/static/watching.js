/** How the monitor and the replay keep up: a socket that only listens, and polling between sockets. */

import { backOff } from "/static/runtime/retry.js";
import { call, isRefusal } from "./requests.js";

/** @import { Json } from "/static/runtime/apparatus.js" */
/** @import { Failure } from "./requests.js" */

// The server speaks at least every ten seconds, even with no news.
const SILENCE_MS = 25_000;

/** @param {string} path After `/api/v1/`. */
export const get = (path) => call("GET", `/api/v1/${path}`, undefined, SILENCE_MS);

/**
 * Listen for as long as the page may. Between sockets `poll` asks over HTTP, which serves where
 * sockets are blocked and tells a lost role from a lost connection.
 * @param {object} feed
 * @param {() => string} feed.path After `/ws/v1/`.
 * @param {(message: Json) => void} feed.hear
 * @param {() => Promise<void>} feed.poll
 * @param {(connected: boolean) => void} feed.connected
 * @returns {Promise<Failure>}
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
      if (isRefusal(error)) return error;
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
