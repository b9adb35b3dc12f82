/** Changes to a state's collections of records, and the patches that make them. */

import { asObject } from "./reading.js";

/** @import { Json } from "./apparatus.js" */

/**
 * Whole records by collection and id; null takes one away. Undo can then bring a record back even
 * when something other than the participant has removed it since.
 * @typedef {Record<string, Record<string, any>>} Change
 */

/** @type {(state: Json, change: Change) => Json} */
export function applied(state, change) {
  const next = { ...state };
  for (const [collection, records] of Object.entries(change)) {
    const merged = Object.entries({ ...asObject(state[collection]), ...records });
    next[collection] = Object.fromEntries(merged.filter(([, record]) => record !== null));
  }
  return next;
}

/**
 * The merge patch that leads from one object to another; undefined when they are alike.
 * @param {Json} before
 * @param {Json} after
 * @returns {Json | undefined}
 */
export function patchBetween(before, after) {
  /** @type {[string, unknown][]} */
  const entries = [];
  for (const key of new Set([...Object.keys(before), ...Object.keys(after)])) {
    const [old, now] = [before[key] ?? null, after[key] ?? null];
    if (old === now) continue;
    const inner = now === asObject(now) ? patchBetween(asObject(old), now) : now;
    if (inner !== undefined) entries.push([key, inner]);
  }
  return entries.length ? Object.fromEntries(entries) : undefined;
}

/** @type {(state: Json, change: Change) => Change} What undoes a change made to this state. */
export const inverse = (state, change) =>
  Object.fromEntries(
    Object.entries(change).map(([collection, records]) => [
      collection,
      Object.fromEntries(Object.keys(records).map((id) => [id, state[collection]?.[id] ?? null])),
    ]),
  );

/** @type {(first: Change, second: Change) => Change} One change that does both. */
export const combined = (first, second) =>
  Object.fromEntries(
    Object.keys({ ...first, ...second }).map((key) => [key, { ...first[key], ...second[key] }]),
  );
