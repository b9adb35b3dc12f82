/** The dynamic clustering display's layout (section 5.2). */

import { clamp } from "/static/runtime/numbers.js";
import { mean } from "./figures.js";
import { groupsOf } from "./grouping.js";
import { FIELD, LABEL_HEIGHT, pack } from "./packing.js";
import { GOLDEN_ANGLE, relax } from "./springs.js";

/** @import { Disc } from "./packing.js" */
/** @import { Triangle } from "./similarity.js" */

/**
 * @typedef {object} Layout
 * @property {number} pitch How far apart neighbours are.
 * @property {Disc[]} discs One for each group of two or more.
 * @property {Map<number, {x: number, y: number, group: number}>} places By an insight's index.
 */

const MOST_LABELS = 32;
const ATTEMPTS = 14;
// On a sunflower, neighbours are this many times its constant apart.
const SUNFLOWER = 1.66;

/**
 * @param {Triangle} correlation
 * @param {number} count
 * @param {number} threshold
 */
export function layOutAll(correlation, count, threshold) {
  const groups = groupsOf(correlation, [...Array(count).keys()], threshold);
  const wanted = relax(correlation, groups);
  const pitch = clamp(Math.sqrt((FIELD.width * FIELD.height * 0.2) / count), 3, 26);
  const spread = clamp(0.35 + 0.12 * Math.sqrt(groups.length), 0, 0.86);
  return arrange(groups, pitch, (number) => ({
    x: FIELD.width * (0.5 + (wanted[number].x - 0.5) * spread),
    y: FIELD.height * (0.5 + (wanted[number].y - 0.5) * spread) + LABEL_HEIGHT / 2,
  }));
}

/**
 * Some of the insights, grouped afresh. Each group stands where its members do among all, so a
 * search keeps the picture and the animation grows into it.
 * @param {Triangle} correlation
 * @param {number[]} some
 * @param {number} threshold
 * @param {Layout} all
 */
export function layOutSome(correlation, some, threshold, all) {
  if (some.length === all.places.size) return all;
  const groups = groupsOf(correlation, some, threshold);
  return arrange(groups, all.pitch, (number) => {
    const places = groups[number].flatMap((it) => all.places.get(it) ?? []);
    const centres = places.map((it) => all.discs[it.group] ?? it);
    return { x: mean(centres.map((it) => it.x)), y: mean(centres.map((it) => it.y)) };
  });
}

/**
 * Where there is too little room, labels go first and then everything shrinks.
 * @param {number[][]} groups
 * @param {number} pitch
 * @param {(number: number) => {x: number, y: number}} placeOf
 * @returns {Layout}
 */
function arrange(groups, pitch, placeOf) {
  const wanted = groups.map((_, number) => placeOf(number));
  const labelled = groups.filter((it) => it.length > 1).length;
  /** @type {Disc[]} */
  let discs = [];
  for (let attempt = 1, labels = MOST_LABELS; ; attempt++, labels *= 0.8, pitch *= 0.94) {
    const narrowest = clamp(Math.round((2800 * 0.9 ** attempt) / (labelled + 4)), 112, 190);
    const margin = Math.min(4, pitch / 5);
    discs = groups.map(({ length }, number) => {
      const radius = length > 1 ? radiusOf(length, pitch) : pitch * 0.45;
      const label = length > 1 && number < labels ? clamp(Math.round(2 * radius), narrowest, 200) : 0;
      return { ...wanted[number], radius: radius + (length > 1 ? margin : 0), label };
    });
    if (pack(discs) || attempt === ATTEMPTS) break;
  }
  /** @type {Layout["places"]} */
  const places = new Map();
  for (const [number, members] of groups.entries()) {
    const { x, y } = discs[number];
    const group = members.length > 1 ? number : -1;
    for (const [i, seat] of seats(members.length, pitch).entries()) {
      places.set(members[i], { x: x + seat.x, y: y + seat.y, group });
    }
  }
  discs = discs.slice(0, labelled);
  for (const [number, disc] of discs.entries()) disc.radius = radiusOf(groups[number].length, pitch);
  return { pitch, discs, places };
}

/** @type {(count: number, pitch: number) => number} */
const radiusOf = (count, pitch) => Math.hypot(...Object.values(seat(count - 1, count, pitch))) + pitch * 0.66;

/**
 * A ring for a few, and a sunflower for more.
 * @type {(index: number, count: number, pitch: number) => {x: number, y: number}}
 */
function seat(index, count, pitch) {
  if (count === 1) return { x: 0, y: 0 };
  const few = count <= 6;
  const away = few ? pitch / 2 / Math.sin(Math.PI / count) : (pitch / SUNFLOWER) * Math.sqrt(index + 0.5);
  const angle = index * (few ? (2 * Math.PI) / count : GOLDEN_ANGLE);
  return { x: away * Math.cos(angle), y: away * Math.sin(angle) };
}

/** @type {(count: number, pitch: number) => {x: number, y: number}[]} Clockwise, so kin form wedges. */
const seats = (count, pitch) =>
  Array.from({ length: count }, (_, index) => seat(index, count, pitch)).sort(
    (a, b) => Math.atan2(a.y, a.x) - Math.atan2(b.y, b.x),
  );
