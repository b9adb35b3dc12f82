/** The outline of a nested query: each crystal in small, under the one that it feeds. */

import { html, svg } from "/static/runtime/dom.js";
import { gettext } from "/static/runtime/words.js";

import { selectionOf } from "./algebra.js";
import { outline as path } from "./glyphs.js";
import { mayNest } from "./inputs.js";
import { rankLayout } from "./layouts.js";
import { border } from "./plot.js";
import { button, figure, nameOf } from "./words.js";

/** @import { Crystal } from "./algebra.js" */
/** @import { Scene } from "./scene.js" */

/** @type {(crystal: Crystal) => SVGElement} */
function thumbnail(crystal) {
  const inputs = crystal.inputs.length;
  const [layout, selected] = [rankLayout(inputs), new Set(selectionOf(crystal))];
  const spots = crystal.continuous ? [] : layout.spots;
  return svg(
    "svg",
    { viewBox: `-300 ${-300 - layout.drop} 600 600`, "aria-hidden": "true" },
    svg("path", { d: path(border({ ...layout, corner: layout.corner || 170 }, inputs)) }),
    ...spots.map(({ icon, x, y }) =>
      svg("circle", {
        cx: x,
        cy: y,
        r: layout.size * 1.1,
        class: selected.has(icon) ? "selected" : null,
      }),
    ),
  );
}

/** @type {(scene: Scene, id: string) => HTMLElement} */
function branch(scene, id) {
  const { query } = scene;
  const crystal = query.crystal(id);
  const nested = crystal.inputs.filter((input) => query.crystals.has(input));
  const inputs = crystal.inputs.map((input) => nameOf(query, input)).join(", ");
  return html(
    "li",
    { "data-key": id },
    button(
      "open",
      { value: id, "aria-current": id === query.open ? "true" : null },
      thumbnail(crystal),
      html(
        "span",
        { class: "name" },
        html("strong", {}, nameOf(query, id)),
        html("small", {}, inputs),
      ),
      html("span", { class: "size" }, figure(scene.size(id))),
    ),
    nested.length > 0 && html("ul", {}, ...nested.map((input) => branch(scene, input))),
  );
}

/** @param {Scene} scene */
export function outline(scene) {
  const { query, crystal } = scene;
  const nested = query.crystals.size > 1;
  const hint = gettext("What is selected here becomes one criterion of the new crystal.");
  return [
    nested && html("h2", {}, gettext("Outline")),
    nested && html("ul", {}, branch(scene, query.top)),
    mayNest(scene) &&
      crystal.inputs.length > 1 &&
      button("nest", { class: "button", title: hint }, gettext("Nest in a new crystal")),
  ];
}
