/** Finding dots by place, in map units. */

import { cheapest } from "/static/runtime/numbers.js";

/** @import { Dot, Point } from "./scene.js" */

/** @type {(a: Point, b: Point) => number} */
const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);

/** @type {(dots: Iterable<Dot>, point: Point, reach?: number) => Dot | undefined} */
export const nearest = (dots, point, reach = Infinity) =>
  cheapest(dots, (dot) => (distance(dot, point) <= reach ? distance(dot, point) : Infinity));

/** @type {(dots: Iterable<Dot>, corner: Point, opposite: Point) => string[]} */
export const within = (dots, corner, opposite) =>
  [...dots]
    .filter(({ x }) => (x - corner.x) * (x - opposite.x) <= 0)
    .filter(({ y }) => (y - corner.y) * (y - opposite.y) <= 0)
    .map(({ id }) => id);
