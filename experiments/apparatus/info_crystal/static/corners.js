/** The criterion icons around a crystal, and the menu with which each of them selects. */

import { html } from "/static/runtime/dom.js";
import { clamp } from "/static/runtime/numbers.js";
import { gettext } from "/static/runtime/words.js";

import { combine, holds } from "./algebra.js";
import { PLOT, ZOOM, cornerOf } from "./plot.js";
import { button, figure, letter, mark, nameOf } from "./words.js";

/** @import { Point } from "./angles.js" */
/** @import { Layout } from "./layouts.js" */
/** @import { Scene } from "./scene.js" */

const MENU = { width: 290, height: 130 };

/** @type {(element: HTMLElement, at: Point, layout: Layout) => HTMLElement} */
function placed(element, { x, y }, { drop }) {
  element.style.left = `${PLOT.width / 2 + x}px`;
  element.style.top = `${PLOT.height / 2 + drop * ZOOM + y}px`;
  return element;
}

/** @type {(scene: Scene, layout: Layout) => HTMLElement[]} */
export function corners(scene, layout) {
  const { crystal, query, hover, menu } = scene;
  return crystal.inputs.flatMap((id, place) => {
    const { x, y } = cornerOf(layout, place, crystal.inputs.length);
    const at = { x: x * ZOOM, y: y * ZOOM };
    const name = nameOf(query, id);
    const side = Math.abs(at.x) < 1 ? "middle" : at.x < 0 ? "left" : "right";
    const verdict = hover === undefined ? "" : holds(hover, place) ? "yes" : "no";
    const label = html("bdi", { class: "name" }, name);
    label.style.setProperty("--margin", `${PLOT.width / 2 - Math.abs(at.x) - 6}px`);
    const corner = button(
      "menu",
      {
        class: `corner ${side} ${at.y < 1 ? "high" : "low"} ${verdict}`,
        "data-key": id,
        "data-place": place,
        "aria-expanded": String(menu === place),
        disabled: crystal.continuous,
        title: name,
      },
      mark(place),
      label,
    );
    return [
      placed(corner, at, layout),
      ...(menu === place ? [choices(scene, at, layout, place)] : []),
    ];
  });
}

/** @type {(scene: Scene, corner: Point, layout: Layout, place: number) => HTMLElement} */
function choices(scene, corner, layout, place) {
  const [counts, values] = [scene.counts(), { letter: letter(place) }];
  const ways = {
    or: gettext("Add all that match {letter}", values),
    and: gettext("Keep only those that match {letter}", values),
    not: gettext("Drop those that match {letter}", values),
  };
  const items = Object.entries(ways).map(([op, words]) => {
    const { selected } = combine(scene.crystal, place, op);
    const left = counts && selected.reduce((sum, icon) => sum + counts[icon], 0);
    const outcome = html("span", { class: "quiet" }, `→ ${figure(left)}`);
    return button("combine", { "data-op": op, "data-place": place }, words, outcome);
  });
  const at = {
    x: clamp(corner.x - MENU.width / 2, 8 - PLOT.width / 2, PLOT.width / 2 - MENU.width - 8),
    y: corner.y < 1 ? corner.y + 24 : corner.y - 24 - MENU.height,
  };
  const menu = html("div", { class: "menu", "data-key": "menu" }, ...items);
  Object.assign(menu.style, { width: `${MENU.width}px`, height: `${MENU.height}px` });
  return placed(menu, at, layout);
}
