/** Finding dots by place, in map units. */

/** @import { Dot, Point } from "./scene.js" */

/** @type {(a: Point, b: Point) => number} */
const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);

/** @type {(dots: Iterable<Dot>, cost: (dot: Dot) => number) => Dot | undefined} */
function cheapest(dots, cost) {
  let [best, least] = [/** @type {Dot | undefined} */ (undefined), Infinity];
  for (const dot of dots) if (cost(dot) < least) [best, least] = [dot, cost(dot)];
  return best;
}

/** @type {(dots: Iterable<Dot>, point: Point, reach?: number) => Dot | undefined} */
export const nearest = (dots, point, reach = Infinity) =>
  cheapest(dots, (dot) => (distance(dot, point) <= reach ? distance(dot, point) : Infinity));

/**
 * The dot that an arrow key leads to. Straying sideways costs more than going ahead.
 * @type {(dots: Iterable<Dot>, from: Point, direction: Point) => Dot | undefined}
 */
export const towards = (dots, from, direction) =>
  cheapest(dots, ({ x, y }) => {
    const ahead = (x - from.x) * direction.x + (y - from.y) * direction.y;
    const aside = Math.abs((x - from.x) * direction.y - (y - from.y) * direction.x);
    return ahead > 0 ? (ahead ** 2 + aside ** 2) / ahead : Infinity;
  });

/** @type {(dots: Iterable<Dot>, corner: Point, opposite: Point) => string[]} */
export const within = (dots, corner, opposite) =>
  [...dots]
    .filter(({ x }) => (x - corner.x) * (x - opposite.x) <= 0)
    .filter(({ y }) => (y - corner.y) * (y - opposite.y) <= 0)
    .map(({ id }) => id);
