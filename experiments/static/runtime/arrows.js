/** Where an arrow key leads among things that lie on a plane. */

import { cheapest } from "./numbers.js";

/** @typedef {{x: number, y: number}} Point */

/** @type {Record<string, Point>} By `event.key`. */
export const ARROWS = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

/**
 * The cheapest of the places that lie ahead.
 * @template {Point} Place
 * @param {Iterable<Place>} places
 * @param {Point} from
 * @param {Point} way One of `ARROWS`.
 * @param {(ahead: number, aside: number, place: Place) => number} cost Infinity rules one out.
 */
export const towards = (places, from, way, cost) =>
  cheapest(places, (place) => {
    const [dx, dy] = [place.x - from.x, place.y - from.y];
    const ahead = dx * way.x + dy * way.y;
    return ahead > 0 ? cost(ahead, Math.abs(dx * way.y - dy * way.x), place) : Infinity;
  });
