/** Closeness in data space: the cheapest matching between two insights' items. */

import { clamp } from "/static/runtime/numbers.js";
import { mean, sd } from "./figures.js";

/** @import { Insight } from "./collection.js" */
/** @import { Table } from "./tables.js" */

/** Matching takes the cube of a set's size, so a larger one is stood for by so many. */
const MOST = 32;

const cost = new Float64Array(MOST * MOST);
const [u, v, slack] = [0, 0, 0].map(() => new Float64Array(MOST + 1));
const [partner, way, used] = [0, 0, 0].map(() => new Int32Array(MOST + 1));

/**
 * The least total of `cost` over partners for `rows` among `columns`, by the Hungarian method.
 * @param {number} rows No more than `columns`.
 * @param {number} columns
 */
function cheapest(rows, columns) {
  for (let j = 0; j <= columns; j++) u[j] = v[j] = partner[j] = 0;
  for (let row = 1; row <= rows; row++) {
    let at = 0;
    partner[0] = row;
    for (let j = 0; j <= columns; j++) {
      slack[j] = Infinity;
      used[j] = 0;
    }
    do {
      used[at] = 1;
      const i = partner[at];
      let least = Infinity;
      let next = 0;
      for (let j = 1; j <= columns; j++) {
        if (used[j]) continue;
        const reduced = cost[(i - 1) * MOST + j - 1] - u[i] - v[j];
        if (reduced < slack[j]) {
          slack[j] = reduced;
          way[j] = at;
        }
        if (slack[j] < least) {
          least = slack[j];
          next = j;
        }
      }
      for (let j = 0; j <= columns; j++) {
        if (used[j]) {
          u[partner[j]] += least;
          v[j] -= least;
        } else slack[j] -= least;
      }
      at = next;
    } while (partner[at]);
    for (; at; at = way[at]) partner[at] = partner[way[at]];
  }
  return -v[0];
}

/** One table's items, with each dimension that varies in standard deviations. */
class Space {
  /** @type {Float32Array[]} */
  #distances = [];

  /** @param {Table} table */
  constructor(table) {
    const varying = table.dimensions.filter((it) => it.high > it.low);
    const spreads = varying.map((it) => sd(it.values.filter((value) => value !== null)));
    this.points = table.items.map((_, row) =>
      Float64Array.from(varying, (it, k) => ((it.values[row] ?? NaN) - it.low) / spreads[k]),
    );
  }

  /** @param {number} row The mean difference to each item over the dimensions that both have, at most 1. */
  from(row) {
    const ours = this.points[row];
    return (this.#distances[row] ??= Float32Array.from(this.points, (theirs, other) => {
      let total = 0;
      let count = 0;
      for (let k = 0; k < ours.length; k++) {
        const apart = Math.abs(ours[k] - theirs[k]);
        if (Number.isNaN(apart)) continue;
        total += apart;
        count++;
      }
      return count ? Math.min(total / count, 1) : Number(other !== row);
    }));
  }

  /** @param {number[]} rows Evenly spaced by their mean scaled value, if there are too many. */
  sample(rows) {
    if (rows.length <= MOST) return rows;
    const levels = rows.map((row) => [mean([...this.points[row]].filter((it) => it >= 0)) || 0, row]);
    levels.sort((a, b) => a[0] - b[0]);
    return Array.from({ length: MOST }, (_, i) => levels[Math.floor(((i + 0.5) * rows.length) / MOST)][1]);
  }
}

/** @typedef {{space: Space, size: number, rows: number[]}} ItemSet */

/**
 * An item of the larger set that is left without a partner costs its distance to the nearest item
 * of the smaller. So each pays at least that, and the matching decides what some pay on top.
 * @param {ItemSet} a
 * @param {ItemSet} b
 * @returns {number}
 */
function closeness(a, b) {
  if (a.space !== b.space) return 0;
  if (a.size > b.size) return closeness(b, a);
  const rows = a.rows.length;
  const columns = b.rows.length;
  for (let i = 0; i < rows; i++) {
    const from = a.space.from(a.rows[i]);
    for (let j = 0; j < columns; j++) cost[i * MOST + j] = from[b.rows[j]];
  }
  let least = 0;
  for (let j = 0; j < columns; j++) {
    let nearest = 1;
    for (let i = 0; i < rows; i++) nearest = Math.min(nearest, cost[i * MOST + j]);
    for (let i = 0; i < rows; i++) cost[i * MOST + j] -= nearest;
    least += nearest;
  }
  const onTop = rows > 1 ? cheapest(rows, columns) / rows : 0;
  return clamp(1 - least / columns - (onTop * a.size) / b.size, 0, 1);
}

/** The closeness of every two distinct sets of items. It grows as insights are added. */
export class Matchings {
  /** @type {Float32Array[]} For each set that is done, its closeness to those before it. */
  rows = [];
  /** @type {ItemSet[]} */
  #sets = [];
  /** @type {Map<string, number>} */
  #numbers = new Map();
  /** @type {Map<Table, Space>} */
  #spaces = new Map();
  #tables;

  /** @param {Table[]} tables */
  constructor(tables) {
    this.#tables = tables;
  }

  /** @param {Insight} insight The number of its set, or -1 if it has no items in a known table. */
  numberOf(insight) {
    const table = this.#tables.find((it) => it.name === insight.table);
    const rows = table?.rowsOf(insight.items).sort((a, b) => a - b) ?? [];
    if (!table || !rows.length) return -1;
    const key = `${rows}:${table.name}`;
    const known = this.#numbers.get(key);
    if (known !== undefined) return known;
    const space = this.#spaces.get(table) ?? new Space(table);
    this.#spaces.set(table, space);
    this.#numbers.set(key, this.#sets.length);
    return this.#sets.push({ space, size: rows.length, rows: space.sample(rows) }) - 1;
  }

  /** @param {number} milliseconds Work for about so long, and tell whether all is done. */
  advance(milliseconds) {
    const until = performance.now() + milliseconds;
    while (this.rows.length < this.#sets.length && performance.now() < until) {
      const row = new Float32Array(this.rows.length);
      for (let j = 0; j < row.length; j++) row[j] = closeness(this.#sets[row.length], this.#sets[j]);
      this.rows.push(row);
    }
    return this.rows.length === this.#sets.length;
  }
}
