/** What follows from a participant's change. */

import { applied } from "/static/runtime/changes.js";

import { centre, holds, overlap } from "./geometry.js";
import { coolOf, isOwn, itemsOf, linksOf } from "./scene.js";

/** @import { Json } from "/static/runtime/apparatus.js" */
/** @import { Change } from "/static/runtime/changes.js" */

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
