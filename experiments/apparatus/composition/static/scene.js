/** Reading a state. It came from a browser, so anything may be missing or of the wrong type. */

import { clamp } from "/static/runtime/numbers.js";
import { asObject } from "/static/runtime/reading.js";
import { gettext } from "/static/runtime/words.js";

/** @import { Json } from "/static/runtime/apparatus.js" */
/** @import { Rect } from "./geometry.js" */

/**
 * An element's record, with the keys that drawing relies on made sound.
 * @typedef {Rect & Json & {kind: "image" | "text" | "annotation", text: string, z: number}} Item
 */

const KINDS = ["image", "text", "annotation"];
const LAYERS = 200_000;
const WORDS = ["text", "title", "site", "caption", "credit", "group"];

/** @type {(value: any) => boolean} */
const isRect = (value) =>
  ["x", "y", "width", "height"].every((key) => Number.isFinite(value?.[key])) &&
  value.width > 0 &&
  value.height > 0;

/** @type {(src: unknown) => src is string} A state must not make a viewer fetch anything else. */
export const isPicture = (src) => typeof src === "string" && /^\/pictures(\/\w[\w.-]*)+$/.test(src);

/** @type {WeakMap<object, Item>} */
const items = new WeakMap();

/**
 * The same record always gives the same item, so `===` tells what changed.
 * @param {any} record
 * @returns {Item | undefined}
 */
function itemOf(record) {
  if (items.has(record)) return items.get(record);
  if (!isRect(record) || !KINDS.includes(record.kind)) return undefined;
  const item = { ...record, text: record.text ?? "", z: record.z ?? 0 };
  for (const key of WORDS) if (key in item && typeof item[key] !== "string") item[key] = "";
  for (const key of ["z", "size", "opacity", "born"]) {
    if (key in item && !Number.isFinite(item[key])) item[key] = key === "z" ? 0 : undefined;
  }
  if (typeof item.color !== "string" || !/^#[0-9a-f]{6}$/i.test(item.color)) delete item.color;
  if (!isPicture(item.src)) delete item.src;
  items.set(record, item);
  return item;
}

/** @type {(state: Json) => Map<string, Item>} */
export function itemsOf(state) {
  const found = new Map();
  for (const [id, record] of Object.entries(asObject(state.elements))) {
    const item = itemOf(record);
    if (item) found.set(id, item);
  }
  return found;
}

/** @type {(state: Json) => [string, {from: string, to: string}][]} */
export const linksOf = (state) =>
  Object.entries(asObject(state.links)).filter(
    ([, link]) => typeof link?.from === "string" && typeof link.to === "string",
  );

/** @type {(state: Json, config: Json) => Rect} */
export const coolOf = (state, config) =>
  isRect(state.spaces?.cool) ? state.spaces.cool : config.cool;

/** @type {(state: Json) => number} */
export const shownOf = (state) => (Number.isInteger(state.shown) ? state.shown : 0);

/** @type {(config: Json) => Rect} */
export const boardOf = (config) => ({ x: 0, y: 0, ...config.board });

/** @type {(item: Item) => boolean} The participant's own: never aged, covered or removed. */
export const isOwn = (item) =>
  item.kind === "annotation" || item.touched === true || item.collected === true;

/** @type {(item: Item) => number} The stacking order, with the participant's own above the stream's. */
export const layerOf = (item) =>
  Math.round(clamp(item.z, -LAYERS / 4, LAYERS / 4)) + LAYERS * (isOwn(item) ? 2 : 1);

/** @type {(item: Item) => string} */
export function describe({ kind, text, caption, title }) {
  if (kind === "image") return gettext("Picture: {text}", { text: caption || text || title || "" });
  return kind === "text" ? gettext("Text: {text}", { text }) : gettext("Note: {text}", { text });
}
