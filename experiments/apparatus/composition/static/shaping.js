/** How elements and the border change shape. Pointer and keyboard share these. */

import { clamp } from "/static/runtime/numbers.js";
import { bounds, movedInto } from "./geometry.js";
import { boardOf } from "./scene.js";
import { heightOf, sizeOf } from "./type.js";

/** @import { Json } from "/static/runtime/apparatus.js" */
/** @import { Change } from "/static/runtime/changes.js" */
/** @import { Editor } from "./editor.js" */
/** @import { Point, Rect } from "./geometry.js" */
/** @import { Item } from "./scene.js" */
/** @typedef {[string, Item][]} Entries */

export const TYPE_SIZES = [8, 10, 12, 14, 16, 20, 24, 30, 38, 48, 64];
const SHORTEST_SIDE = 24;
const SMALLEST_COOL = { width: 320, height: 200 };

/** @type {(entries: Entries) => Rect} */
export const boundsOf = (entries) => bounds(entries.map(([, item]) => item));

/**
 * @param {Editor} editor
 * @param {Entries} entries
 * @param {Point} by
 * @param {Rect} [area] They stop at its edges.
 * @returns {Change}
 */
export function moved(editor, entries, by, area = editor.area) {
  const box = boundsOf(entries);
  const to = movedInto({ ...box, x: box.x + Math.round(by.x), y: box.y + Math.round(by.y) }, area);
  return editor.edited(entries, ({ x, y }) => ({ x: x + to.x - box.x, y: y + to.y - box.y }));
}

/**
 * Scale about a point that stays, type and all, as far as sizes and the area allow.
 * @param {Editor} editor
 * @param {Entries} entries
 * @param {number} wanted
 * @param {Point} anchor
 * @returns {Change}
 */
export function scaled(editor, entries, wanted, anchor) {
  const { area, config } = editor;
  const box = boundsOf(entries);
  let [low, high] = [0, Math.min(area.width / box.width, area.height / box.height)];
  for (const [, item] of entries) {
    low = Math.max(low, SHORTEST_SIDE / Math.min(item.width, item.height));
    if (item.kind === "image") continue;
    low = Math.max(low, TYPE_SIZES[0] / sizeOf(item, config));
    high = Math.min(high, TYPE_SIZES[TYPE_SIZES.length - 1] / sizeOf(item, config));
  }
  const factor = clamp(wanted, Math.min(low, 1), Math.max(high, 1));
  const to = movedInto(
    {
      x: anchor.x + (box.x - anchor.x) * factor,
      y: anchor.y + (box.y - anchor.y) * factor,
      width: box.width * factor,
      height: box.height * factor,
    },
    area,
  );
  return editor.edited(entries, (item) => ({
    x: Math.round(to.x + (item.x - box.x) * factor),
    y: Math.round(to.y + (item.y - box.y) * factor),
    width: Math.round(item.width * factor),
    height: Math.round(item.height * factor),
    ...(item.kind !== "image" && { size: Math.round(sizeOf(item, config) * factor * 10) / 10 }),
  }));
}

/**
 * Text with new keys, in a box as tall as it needs and inside the area.
 * @param {Editor} editor
 * @param {Item} item
 * @param {Json} keys
 * @returns {Item}
 */
export function reflowed({ area, config }, item, keys) {
  const next = { ...item, ...keys };
  next.width = Math.round(clamp(next.width, 2 * SHORTEST_SIDE, area.width));
  next.height = Math.min(heightOf(next, config), area.height);
  return { ...next, ...movedInto(next, area) };
}

/**
 * The border with some sides moved, on the board and between its least and greatest size.
 * @param {Json} config
 * @param {Rect} cool
 * @param {string} sides Any of n, e, s and w.
 * @param {Point} by
 * @returns {Rect}
 */
export function stretched(config, cool, sides, by) {
  const [board, next] = [boardOf(config), { ...cool }];
  const axes = /** @type {const} */ ([
    ["x", "width", "w", "e"],
    ["y", "height", "n", "s"],
  ]);
  for (const [axis, length, near, far] of axes) {
    const [start, end, step] = [cool[axis], cool[axis] + cool[length], Math.round(by[axis])];
    const [least, most] = [SMALLEST_COOL[length], config.largest_cool[length]];
    if (sides.includes(far)) {
      next[length] = clamp(cool[length] + step, least, Math.min(most, board[length] - start));
    } else if (sides.includes(near)) {
      next[length] = clamp(cool[length] - step, least, Math.min(most, end));
      next[axis] = end - next[length];
    }
  }
  return next;
}
