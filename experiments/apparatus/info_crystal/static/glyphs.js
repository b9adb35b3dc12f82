/** An interior icon, as a polygon or a pie, around (0, 0). */

import { svg } from "/static/runtime/dom.js";

import { placesOf } from "./algebra.js";
import { TURN, cornerAngle, polar } from "./angles.js";

/** @import { Point } from "./angles.js" */

/** By rank. Shapes with few corners reach further, to hold a number as well as the others do. */
const REACH = [0, 0.86, 1, 1.14, 1.06, 1.02, 1];
/** Half the sides of a rectangle. */
const [LONG, SHORT] = [0.9, 0.56];

/** @type {(points: Point[]) => string} */
export const outline = (points) =>
  `M${points.map(({ x, y }) => `${x.toFixed(1)},${y.toFixed(1)}`).join("L")}Z`;

/**
 * The direction of each side or slice: evenly spaced, and turned to face their criteria.
 * @type {(icon: number, inputs: number) => number[]}
 */
function facings(icon, inputs) {
  const places = placesOf(icon);
  const step = TURN / places.length;
  const pulls = places.map((place, k) => polar(1, cornerAngle(place, inputs) - k * step));
  const first = Math.atan2(
    pulls.reduce((sum, pull) => sum + pull.y, 0),
    pulls.reduce((sum, pull) => sum + pull.x, 0),
  );
  return places.map((_, k) => first + k * step);
}

/** @type {(place: number) => string} */
const side = (place) => `side tint-${place}`;

/**
 * A circle, a rectangle, a triangle and so on, with a side in the colour of each criterion.
 * @type {(icon: number, inputs: number, size: number) => SVGElement[]}
 */
export function polygon(icon, inputs, size) {
  const [places, faces] = [placesOf(icon), facings(icon, inputs)];
  const reach = size * REACH[places.length];
  const band = 2.2 + size * 0.09;
  if (places.length === 1) {
    return [
      svg("circle", { class: side(places[0]), r: reach }),
      svg("circle", { class: "core", r: reach - band }),
    ];
  }
  if (places.length === 2) {
    /** @type {(face: number, from: number, to: number, half: number) => string} */
    const box = (face, from, to, half) =>
      outline(
        [
          [from, -half],
          [to, -half],
          [to, half],
          [from, half],
        ].map(([along, across]) =>
          polar(Math.hypot(along, across), face + Math.atan2(across, along)),
        ),
      );
    const [long, short] = [reach * LONG, reach * SHORT];
    return [
      ...places.map((place, k) =>
        svg("path", { class: side(place), d: box(faces[k], 0, long, short) }),
      ),
      svg("path", {
        class: "core",
        d: box(faces[0], band * 1.3 - long, long - band * 1.3, short - band * 0.5),
      }),
    ];
  }
  const half = Math.PI / places.length;
  /** @type {(face: number) => string} */
  const wedge = (face) =>
    outline([polar(0, 0), polar(reach, face - half), polar(reach, face + half)]);
  const core = faces.map((face) => polar(reach - (band * 0.9) / Math.cos(half), face + half));
  return [
    ...places.map((place, k) => svg("path", { class: side(place), d: wedge(faces[k]) })),
    svg("path", { class: "core", d: outline(core) }),
  ];
}

/** @type {(icon: number, inputs: number, size: number) => number} How far down a polygon reaches. */
export function foot(icon, inputs, size) {
  const faces = facings(icon, inputs);
  const [reach, { x, y }] = [size * REACH[faces.length], polar(1, faces[0])];
  if (faces.length < 3)
    return faces.length === 1 ? reach : reach * (LONG * Math.abs(y) + SHORT * Math.abs(x));
  return Math.max(...faces.map((face) => polar(reach, face + Math.PI / faces.length).y));
}

/** @type {(icon: number, inputs: number, radius: number) => SVGElement[]} */
export function slices(icon, inputs, radius) {
  const [places, faces] = [placesOf(icon), facings(icon, inputs)];
  if (places.length === 1) return [svg("circle", { class: side(places[0]), r: radius })];
  return places.map((place, k) => {
    const [a, b] = [-1, 1].map((way) => polar(radius, faces[k] + (way * Math.PI) / places.length));
    const d = `M0,0L${a.x},${a.y}A${radius},${radius} 0 0 1 ${b.x},${b.y}Z`;
    return svg("path", { class: side(place), d });
  });
}

/** @type {(size: number, amount: number) => number} `amount` is from 0 to 1. */
export const pieRadius = (size, amount) => size * (0.56 + 0.44 * amount);

/** @type {(icon: number, inputs: number, size: number, amount: number) => SVGElement[]} */
export function pie(icon, inputs, size, amount) {
  const radius = pieRadius(size, amount);
  return [
    svg("circle", { class: "band", r: radius + 1.5 }),
    svg("g", { "fill-opacity": 0.65 + 0.35 * amount }, ...slices(icon, inputs, radius)),
    svg("circle", { class: "core", r: Math.max(radius * 0.56, Math.min(radius - 3.5, 11)) }),
  ];
}
