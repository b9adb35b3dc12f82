/** Directions around a crystal's centre, in radians, clockwise from the right as on a screen. */

import { iconsOf, placesOf, vectorOf } from "./algebra.js";

/** @typedef {{x: number, y: number}} Point */

export const TURN = 2 * Math.PI;

/** @type {(angle: number) => number} The same direction, from 0 to a full turn. */
export const wrapped = (angle) => (((angle + 1e-9) % TURN) + TURN) % TURN;

/** @type {(radius: number, angle: number) => Point} */
export const polar = (radius, angle) => ({
  x: radius * Math.cos(angle),
  y: radius * Math.sin(angle),
});

/** @type {(place: number, inputs: number) => number} Where an input's criterion icon stands. */
export function cornerAngle(place, inputs) {
  const first = inputs === 4 ? (-3 * TURN) / 8 : -TURN / 4;
  return first + (place * TURN) / inputs;
}

/**
 * Towards the centre of mass of the criterion icons, each weighing its degree (section 2.3.1).
 * @param {number[]} vector
 * @returns {number | null} Null where that is the centre itself.
 */
export function massAngle(vector) {
  const pulls = vector.map((mass, i) => polar(mass, cornerAngle(i, vector.length)));
  const x = pulls.reduce((sum, pull) => sum + pull.x, 0);
  const y = pulls.reduce((sum, pull) => sum + pull.y, 0);
  return Math.hypot(x, y) < 1e-9 ? null : wrapped(Math.atan2(y, x));
}

/**
 * Each icon's direction. Of those that have none, a pair of opposite criteria stands towards one of
 * them, and the others of one rank stand evenly around the centre.
 * @param {number} inputs
 * @returns {Map<number, number>}
 */
export function iconAngles(inputs) {
  const icons = iconsOf(inputs);
  const balanced = icons.filter((icon) => massAngle(vectorOf(icon, inputs)) === null);
  /** @type {(icon: number) => number} */
  const apart = (icon) => {
    const places = placesOf(icon);
    if (places.length === 2) return wrapped(cornerAngle(places[places[0] % 2], inputs));
    const peers = balanced.filter((it) => placesOf(it).length === places.length);
    return wrapped(cornerAngle(0.5, inputs) + (TURN * peers.indexOf(icon)) / peers.length);
  };
  return new Map(icons.map((icon) => [icon, massAngle(vectorOf(icon, inputs)) ?? apart(icon)]));
}

/**
 * Move directions as little as will leave `gap` between neighbours, keeping their order.
 * @param {number[]} wanted Ascending, within one turn.
 * @param {number} gap At most a turn over their number.
 */
export function spread(wanted, gap) {
  const runs = wanted.map((angle, i) => ({ members: [i], first: angle }));
  for (let i = 0, calm = 0; runs.length > 1 && calm < runs.length;) {
    const j = (i + 1) % runs.length;
    const [a, b] = [runs[i], runs[j]];
    const overlap = a.first + a.members.length * gap - (b.first + (j ? 0 : TURN));
    if (overlap < 1e-9) {
      [i, calm] = [j, calm + 1];
      continue;
    }
    a.first -= (overlap * b.members.length) / (a.members.length + b.members.length);
    a.members.push(...b.members);
    runs.splice(j, 1);
    [i, calm] = [runs.indexOf(a), 0];
  }
  const angles = [...wanted];
  for (const { members, first } of runs) members.forEach((m, k) => (angles[m] = first + k * gap));
  return angles;
}
