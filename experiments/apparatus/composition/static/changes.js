/** The participant's changes: turning them into patches, and taking them back. */

import { centre, holds, overlap } from "./geometry.js";
import { asObject, coolOf, isOwn, itemsOf, linksOf } from "./scene.js";

/** @import { Json } from "/static/runtime/apparatus.js" */

/**
 * Whole records by collection and id; null takes one away. Undo can then bring a record back even
 * when the stream has removed it since.
 * @typedef {Record<string, Record<string, Json | null>>} Change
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

/**
 * A change with all that follows from it: a clipping of the participant's is collected while its
 * centre is in the cool space, the stream's give way to the border, and no line hangs loose.
 * @param {Json} state
 * @param {Change} change
 * @param {Json} config
 * @returns {Change}
 */
export function settled(state, change, config) {
  const next = applied(state, change);
  const [cool, items] = [coolOf(next, config), itemsOf(next)];
  const [elements, links] = [{ ...change.elements }, { ...change.links }];
  for (const [id, item] of items) {
    if (item.kind === "annotation") continue;
    const collected = holds(cool, centre(item));
    if (!isOwn(item) && overlap(item, cool)) elements[id] = null;
    else if (isOwn(item) && collected !== Boolean(item.collected)) {
      elements[id] = { ...item, collected };
    }
  }
  /** @type {(id: string) => boolean} */
  const stays = (id) => items.has(id) && elements[id] !== null;
  for (const [id, link] of linksOf(next))
    if (!stays(link.from) || !stays(link.to)) links[id] = null;
  return { ...change, elements, links };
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
