/** Where the icons stand: the rank layout (section 2.1) and the bull's-eye (2.3.1 and 2.4). */

import { clamp } from "/static/runtime/numbers.js";
import { iconsOf, placesOf, range, relevance, vectorOf } from "./algebra.js";
import { TURN, cornerAngle, iconAngles, massAngle, polar, spread, wrapped } from "./angles.js";

/** @import { Point } from "./angles.js" */
/** @typedef {Point & {icon: number, copy: number}} Spot `copy` is 1 for an icon's second place. */

/**
 * @typedef {object} Layout
 * @property {Spot[]} spots Around (0, 0).
 * @property {number} size The radius within which an icon is drawn.
 * @property {number} corner How far out the criterion icons stand.
 * @property {number} drop How far the centre lies below the middle of the picture.
 */

/** By the number of inputs. `rings` has a radius for each rank, from 1. */
const FRAMES = [
  { corner: 0, drop: 0, size: 0, rings: [] },
  { corner: 170, drop: 0, size: 56, rings: [0] },
  { corner: 272, drop: 0, size: 54, rings: [146, 0] },
  { corner: 322, drop: 62, size: 44, rings: [204, 106, 0] },
  { corner: 334, drop: 0, size: 36, rings: [260, 180, 96, 0] },
  { corner: 286, drop: 16, size: 26, rings: [232, 180, 120, 62, 0] },
  { corner: 272, drop: 0, size: 20, rings: [230, 188, 143, 99, 52, 0] },
];
const TARGET = { corner: 272, drop: 0 };
const BULLS_EYE_SIZES = [0, 42, 42, 42, 30, 26, 20];
const RIM = 250;

/** @type {(inputs: number) => Layout} */
export function rankLayout(inputs) {
  const { rings, ...frame } = FRAMES[inputs];
  const angles = iconAngles(inputs);
  const spots = rings.flatMap((radius, ring) => {
    const icons = iconsOf(inputs).filter((icon) => placesOf(icon).length === ring + 1);
    const wanted = icons.flatMap((icon) =>
      (ring === 1 ? pairAngles(icon, inputs) : [angles.get(icon) ?? 0]).map((angle, copy) => ({
        icon,
        copy,
        angle: wrapped(angle),
      })),
    );
    wanted.sort((a, b) => (Math.abs(a.angle - b.angle) < 1e-6 ? 0 : a.angle - b.angle));
    const placed = spread(
      wanted.map((it) => it.angle),
      TURN / wanted.length,
    );
    return wanted.map(({ icon, copy }, i) => ({ icon, copy, ...polar(radius, placed[i]) }));
  });
  return { ...frame, spots };
}

/**
 * Neighbours' icon stands between them. Any other pair has one by each, leaning to the other.
 * @type {(icon: number, inputs: number) => number[]}
 */
function pairAngles(icon, inputs) {
  if (inputs === 2) return [0];
  const [a, b] = placesOf(icon);
  /** @type {(place: number, ahead: number) => number} */
  const beside = (place, ahead) => cornerAngle(place + (inputs / 2 - ahead) / (inputs - 2), inputs);
  const both = [beside(a, b - a), beside(b, inputs - (b - a))];
  return b - a === 1 || b - a === inputs - 1 ? both.slice(0, 1) : both;
}

/**
 * The radius falls in proportion as relevance rises. Icons that would overlap give way along
 * their circles; where that is not enough they shrink, and the bull's-eye widens.
 * @param {number[]} weights
 * @returns {Layout & {radius: (relevance: number) => number}}
 */
export function bullsEyeLayout(weights) {
  const inputs = weights.length;
  const icons = [...iconAngles(inputs)]
    .map(([icon, angle]) => ({ icon, angle, score: relevance(weights, vectorOf(icon, inputs)) }))
    .sort((a, b) => b.score - a.score || a.angle - b.angle);
  const [best, second, worst] = [0, 1, -1].map((i) => (icons.at(i) ?? icons[0]).score);
  for (let shrink = 0; ; shrink++) {
    const size = BULLS_EYE_SIZES[inputs] * 0.93 ** shrink;
    const outer = RIM - 1.2 * size;
    const widest = outer * Math.min(0.2 + 0.06 * shrink, 0.7);
    for (const inner of [0, widest / 3, (2 * widest) / 3, widest]) {
      /** @type {(score: number) => number} */
      const radius = (score) => {
        if (best === worst) return score < best ? RIM : score > best || inputs < 2 ? 0 : outer;
        // An icon that is more relevant than all others has the centre, however wide the rest stand.
        if (score > second && best > second)
          return (radius(second) * (best - score)) / (best - second);
        return inner + ((outer - inner) * (best - score)) / (best - worst);
      };
      const spots = settle(icons, radius, size, (TURN / 12) * (1 + shrink / 2));
      if (spots) return { ...TARGET, size, spots, radius };
    }
  }
}

/**
 * @param {{icon: number, angle: number, score: number}[]} icons The most relevant first.
 * @param {(score: number) => number} radius
 * @param {number} size
 * @param {number} leeway How far an icon may turn to avoid those of other scores.
 * @returns {Spot[] | null}
 */
function settle(icons, radius, size, leeway) {
  const apart = 2 * size + 1;
  /** @type {Spot[]} */
  const spots = [];
  for (const score of new Set(icons.map((it) => it.score))) {
    const [tied, r] = [icons.filter((it) => it.score === score), radius(score)];
    const gap = 2 * Math.asin(Math.min(1, (apart + 0.01) / (2 * r)));
    if (gap * tied.length > TURN) return null;
    const angles = spread(
      tied.map((it) => it.angle),
      gap,
    );
    const turns = range(25).map((k) => (Math.ceil(k / 2) * (k % 2 ? 1 : -1) * leeway) / 12);
    for (const [i, { icon }] of tied.entries()) {
      const free = turns
        .map((turn) => polar(r, angles[i] + turn))
        .find(({ x, y }) => spots.every((it) => (it.x - x) ** 2 + (it.y - y) ** 2 >= apart ** 2));
      if (!free) return null;
      spots.push({ icon, copy: 0, ...free });
    }
  }
  return spots;
}

/**
 * The continuous mode. The centre is the highest relevance that the weights allow, the rim the lowest.
 * @param {number[]} weights
 */
export function continuousLayout(weights) {
  const reach = relevance(weights, weights.map(Math.sign)) || 1;
  /** @type {(score: number) => number} */
  const radius = (score) => ((RIM - 6) * (1 - score / reach)) / 2;
  /** @type {(vector: number[], id: number) => Point} Those with no direction fan out by id. */
  const place = (vector, id) =>
    polar(radius(relevance(weights, vector)), massAngle(vector) ?? id * 2.39996);
  return { ...TARGET, size: 0, spots: [], radius, place };
}

/** @type {(radius: number) => number} The part of a circle around the centre that can be drawn. */
export const withinRim = (radius) => clamp(radius, 0, RIM);
