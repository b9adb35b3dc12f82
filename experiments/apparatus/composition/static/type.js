/** Setting text. Fonts differ between machines, so the browser measures what fits. */

import { html } from "/static/runtime/dom.js";

/** @import { Json } from "/static/runtime/apparatus.js" */
/** @import { Item } from "./scene.js" */

const NOTE_SIZE = 16;
const NOTE_WIDEST_EMS = 16;
const SMALLEST_FIT = 5;

const ruler = html("div", { "aria-hidden": "true" });

/** @type {(item: Item, config: Json) => number} The type size that was asked for. */
export const sizeOf = (item, config) =>
  item.size ?? (item.kind === "annotation" ? NOTE_SIZE : config.text.size);

/** @type {(node: HTMLElement, size: number, config: Json) => void} */
export function setType(node, size, config) {
  node.style.fontSize = `${size}px`;
  node.style.lineHeight = String(config.text.line_height);
  node.style.padding = `${config.text.padding}px`;
}

/**
 * @param {Item} item
 * @param {Json} config
 * @param {string} width A CSS width.
 * @param {number} [size]
 */
function measure(item, config, width, size = sizeOf(item, config)) {
  if (!ruler.isConnected) document.body.append(ruler);
  ruler.className = `composition-words composition-ruler ${item.kind}`;
  // Without a character on it, a last empty line has no height.
  ruler.textContent = `${item.text}\u200b`;
  ruler.style.width = width;
  setType(ruler, size, config);
  const box = ruler.getBoundingClientRect();
  ruler.textContent = "";
  return { width: Math.ceil(box.width), height: Math.ceil(box.height) };
}

/** @type {(item: Item, config: Json) => number} */
export const heightOf = (item, config) => measure(item, config, `${item.width}px`).height;

/** @type {(note: Item, config: Json) => number} As wide as its text, up to a readable line. */
export function naturalWidth(note, config) {
  const size = sizeOf(note, config);
  const wanted = measure(note, config, "max-content").width + 2;
  return Math.round(Math.max(size * 2, Math.min(wanted, size * NOTE_WIDEST_EMS)));
}

/** @type {(item: Item, config: Json) => number} The largest size, up to its own, that fits its box. */
export function fittingSize(item, config) {
  /** @type {(size: number) => boolean} */
  const fits = (size) => measure(item, config, `${item.width}px`, size).height <= item.height + 2;
  let [low, high] = [SMALLEST_FIT, Math.min(sizeOf(item, config), item.height)];
  if (fits(high)) return high;
  while (high - low > 0.3) {
    const middle = (low + high) / 2;
    if (fits(middle)) low = middle;
    else high = middle;
  }
  return low;
}
