/** Times as the monitor and the replay show them. */

/**
 * As on a stopwatch: 12:05, or with `tenths` 12:05.3.
 * @param {number} milliseconds
 */
export function stopwatch(milliseconds, tenths = false) {
  const all = Math.floor(Math.max(milliseconds, 0) / 100);
  const seconds = String(Math.floor(all / 10) % 60).padStart(2, "0");
  return `${Math.floor(all / 600)}:${seconds}${tenths ? `.${all % 10}` : ""}`;
}
