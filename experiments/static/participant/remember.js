/** Small things kept in the browser. Where storage is blocked they are forgotten, and no more. */

/**
 * @param {string} key
 * @returns {any}
 */
export function recall(key) {
  try {
    return JSON.parse(localStorage.getItem(`studyplatform:${key}`) ?? "null");
  } catch {
    return null;
  }
}

/**
 * @param {string} key
 * @param {unknown} value Null forgets.
 */
export function remember(key, value) {
  try {
    if (value === null) localStorage.removeItem(`studyplatform:${key}`);
    else localStorage.setItem(`studyplatform:${key}`, JSON.stringify(value));
  } catch {
    // Blocked or full.
  }
}
