/** Waiting, and trying again without a whole lab doing so at the same instant. */

const FIRST_MS = 250;
const LONGEST_MS = 4000;

/**
 * Wait longer after each failure, or until the browser says that the network is back.
 * @param {number} failures
 * @returns {Promise<void>}
 */
export function backOff(failures) {
  const wait = Math.min(FIRST_MS * 2 ** failures, LONGEST_MS) * (0.5 + Math.random() / 2);
  return new Promise((resolve) => {
    const done = () => {
      clearTimeout(timer);
      removeEventListener("online", done);
      resolve();
    };
    const timer = setTimeout(done, wait);
    addEventListener("online", done);
  });
}

/** @type {(milliseconds: number) => Promise<void>} */
export const sleep = (milliseconds) => new Promise((wake) => setTimeout(wake, milliseconds));
