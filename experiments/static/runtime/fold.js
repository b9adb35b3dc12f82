/** A trial's state is the fold of its patches. `eventlog/fold.py` is this file's twin. */

import { isObject } from "./reading.js";

/**
 * Apply a JSON Merge Patch (RFC 7386). Neither argument changes and untouched parts are shared,
 * so a view can tell what changed with `===`.
 * @param {any} target
 * @param {any} patch
 * @returns {any}
 */
export function mergePatch(target, patch) {
  if (!isObject(patch)) return patch;
  // A Map, because assigning to the key "__proto__" of an object would not store it.
  const merged = new Map(isObject(target) ? Object.entries(target) : []);
  for (const [key, value] of Object.entries(patch)) {
    if (value === null) merged.delete(key);
    else merged.set(key, mergePatch(merged.get(key), value));
  }
  return Object.fromEntries(merged);
}
