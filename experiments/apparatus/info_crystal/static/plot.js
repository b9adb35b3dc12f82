/** The picture of a crystal: its frame, its icons, and the circle of its threshold. */

import { svg } from "/static/runtime/dom.js";
import { gettext } from "/static/runtime/words.js";

import { placesOf, range, selectionOf } from "./algebra.js";
import { cornerAngle, polar } from "./angles.js";
import { foot, outline, pie, pieRadius, polygon, slices } from "./glyphs.js";
import { bullsEyeLayout, continuousLayout, rankLayout, withinRim } from "./layouts.js";
import { letter, meaning, nameOf, results } from "./words.js";

/** @import { Point } from "./angles.js" */
/** @import { Layout } from "./layouts.js" */
/** @import { Scene } from "./scene.js" */
/** @typedef {Layout & {radius?: (relevance: number) => number}} AnyLayout */

export const PLOT = { width: 682, height: 656 };
/** Pixels to a unit of the layouts. */
export const ZOOM = 1.1;
const LETTERED_FROM = 30;

/** @type {(scene: Scene) => AnyLayout} */
export function layoutOf({ crystal: { weights, continuous }, bullsEye }) {
  if (!weights.length || !(continuous || bullsEye)) return rankLayout(weights.length);
  return continuous ? continuousLayout(weights) : bullsEyeLayout(weights);
}

/** @type {(layout: Layout, place: number, inputs: number) => Point} */
export const cornerOf = ({ corner }, place, inputs) => polar(corner, cornerAngle(place, inputs));

/** @type {<E extends SVGElement>(element: E, at: Point) => E} */
export function moved(element, { x, y }) {
  element.style.translate = `${x.toFixed(1)}px ${y.toFixed(1)}px`;
  return element;
}

/** @type {(layout: Layout, inputs: number) => Point[]} The corners, and the points between them. */
export function border({ corner }, inputs) {
  if (inputs < 2) return range(4).map((k) => polar(corner, (k * Math.PI) / 2));
  const between = inputs === 2 ? corner * 0.7 : corner * Math.cos(Math.PI / inputs);
  return range(2 * inputs).map((k) => polar(k % 2 ? between : corner, cornerAngle(k / 2, inputs)));
}

/** @type {(layout: AnyLayout, inputs: number) => SVGElement} A facet in each criterion's colour. */
export function frame(layout, inputs) {
  const [points, r] = [border(layout, inputs), layout.corner];
  const facets = range(inputs).map((place) => {
    const [a, b, c] = [-1, 0, 1].map((k) => points.at(2 * place + k) ?? points[0]);
    const d = outline(inputs === 1 ? points : [polar(0, 0), a, b, c]);
    return svg("path", { class: `facet tint-${place}`, d });
  });
  if (!layout.radius) {
    return svg("g", {}, svg("path", { class: "border", d: outline(points) }), ...facets);
  }
  return svg(
    "g",
    {},
    svg("circle", { class: "border", r }),
    svg("g", { class: "sectors" }, ...slices(2 ** inputs - 1, inputs, r)),
    ...[0.23, 0.46, 0.69, 0.92].map((share) => svg("circle", { class: "ring", r: r * share })),
  );
}

/** @type {(scene: Scene, layout: AnyLayout) => SVGElement | undefined} */
export function thresholdCircle({ crystal }, { radius }) {
  if (!radius || (crystal.by === "icons" && !crystal.continuous)) return undefined;
  return svg("circle", {
    class: "limit",
    "data-key": "limit",
    r: withinRim(radius(crystal.threshold)),
  });
}

/** @type {(count: number | undefined) => string} */
const short = (count) =>
  count === undefined ? "" : count < 10_000 ? String(count) : gettext("{thousands}k", { thousands: Math.round(count / 1000) });

/** @type {(scene: Scene, layout: Layout) => SVGElement[]} */
export function icons(scene, { spots, size }) {
  const { crystal, query, pies } = scene;
  const [inputs, counts] = [crystal.inputs.length, scene.counts()];
  const selected = new Set(selectionOf(crystal));
  const most = Math.max(1, ...(counts ?? []));
  // In one order whatever the layout, so that an icon keeps its element and glides.
  return spots
    .toSorted((a, b) => a.icon - b.icon)
    .map((spot) => {
      const { icon, copy } = spot;
      const count = counts?.[icon];
      const amount = Math.sqrt((count ?? 0) / most);
      const what = meaning(icon, inputs, (place) => nameOf(query, crystal.inputs[place]));
      const control = {
        role: "checkbox",
        "aria-checked": String(selected.has(icon)),
        "aria-label": `${what}: ${results(count)}`,
        tabindex: icon === 2 ** inputs - 1 ? 0 : -1,
      };
      const room = pies ? pieRadius(size, amount) * 0.86 : size;
      const type = Math.max(9, (5.5 + room * 0.29) * (short(count).length > 3 ? 0.86 : 1));
      const below = pies ? pieRadius(size, amount) + 2 : foot(icon, inputs, size);
      const letters = placesOf(icon).map(letter).join("");
      const node = svg(
        "g",
        {
          class: `icon${selected.has(icon) ? " selected" : ""}${count === 0 ? " hollow" : ""}`,
          "data-key": `${icon}/${copy}`,
          "data-icon": icon,
          ...(copy ? { "aria-hidden": "true" } : control),
        },
        svg("circle", { class: "halo", r: size + 1 }),
        ...(pies ? pie(icon, inputs, size, amount) : polygon(icon, inputs, size)),
        svg("text", { class: "count", "font-size": type.toFixed(1) }, short(count)),
        size >= LETTERED_FROM && svg("text", { class: "letters", y: below + 9 }, letters),
      );
      return moved(node, spot);
    });
}

/** @type {(scene: Scene, layout: Layout) => SVGElement[]} From the hovered icon to its criteria. */
export function rays({ hover, crystal }, layout) {
  return layout.spots
    .filter(({ icon }) => icon === hover)
    .flatMap(({ icon, x, y }) => [
      ...placesOf(icon).map((place) => {
        const to = cornerOf(layout, place, crystal.inputs.length);
        return svg("line", { class: `ray tint-${place}`, x1: x, y1: y, x2: to.x, y2: to.y });
      }),
      svg("circle", { class: "lit", cx: x, cy: y, r: layout.size + 3 }),
    ]);
}
