/** How a category is shown: a colour, and a mark that is also its key. */

import { html } from "/static/runtime/dom.js";
import { gettext } from "/static/runtime/words.js";

/** Okabe and Ito's seven, then five of Tol's. */
export const COLORS = new Map([
  ["#0072b2", gettext("Blue")],
  ["#e69f00", gettext("Orange")],
  ["#009e73", gettext("Green")],
  ["#cc79a7", gettext("Pink")],
  ["#56b4e9", gettext("Sky blue")],
  ["#d55e00", gettext("Red")],
  ["#f0e442", gettext("Yellow")],
  ["#332288", gettext("Indigo")],
  ["#999933", gettext("Olive")],
  ["#882255", gettext("Wine")],
  ["#99ddff", gettext("Ice blue")],
  ["#ffaabb", gettext("Rose")],
]);

// I and O look like digits, and N makes a category.
const MARKS = "123456789ABCDEFGHJKLMPQRSTUVWXYZ";

/** @type {(order: number) => string} */
export const markOf = (order) => MARKS[order - 1] ?? String(order);

/** @type {(color: string) => string} Black or white, whichever has more contrast by WCAG 2. */
function inkOn(color) {
  const [red, green, blue] = [1, 3, 5].map((at) => {
    const value = parseInt(color.slice(at, at + 2), 16) / 255;
    return value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;
  });
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue > 0.179 ? "#000000" : "#ffffff";
}

/** @type {(node: HTMLElement, color: string | undefined) => void} */
export function tint(node, color) {
  node.style.setProperty("--color", color ?? "");
  node.style.setProperty("--on-color", color ? inkOn(color) : "");
}

/** @type {(category: {mark: string, color: string}) => HTMLElement} */
export function badge({ mark, color }) {
  const node = html("span", { class: "mark", "aria-hidden": "true" }, mark);
  tint(node, color);
  return node;
}
