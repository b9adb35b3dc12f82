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

/** @param {string} part Whatever has this in its key or its value is forgotten. */
export function forgetAll(part) {
  try {
    for (const [key, value] of Object.entries(localStorage)) {
      if (key.includes(part) || value.includes(part)) localStorage.removeItem(key);
    }
  } catch {
    // Storage is blocked, so it holds nothing.
  }
}

/**
 * @param {string} key
 * @param {unknown} value Null forgets.
 * @returns {boolean} Whether it worked: storage may be blocked, or full.
 */
export function remember(key, value) {
  try {
    if (value === null) localStorage.removeItem(`studyplatform:${key}`);
    else localStorage.setItem(`studyplatform:${key}`, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}
