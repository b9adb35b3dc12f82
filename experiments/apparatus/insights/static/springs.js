/** Where groups want to be: a spring joins each two, as long as they are dissimilar. */

import { clamp } from "/static/runtime/numbers.js";

import { pair } from "./similarity.js";

/** @import { Triangle } from "./similarity.js" */

const ROUNDS = 24;
const PULLS_FOR_EACH = 10;
// Among thousands of groups, the free room decides more of a place than further pulls would.
const MOST_PULLS = 8000;
export const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/**
 * Relax the springs one at a time, ever more gently. The same input gives the same places.
 * @param {Triangle} correlation
 * @param {number[][]} groups Every insight is in one. The largest comes first.
 * @returns {{x: number, y: number}[]} Each from 0 to 1.
 */
export function relax(correlation, groups) {
  const count = groups.length;
  const measure = measurer(correlation, groups);
  const x = Float64Array.from(groups, (_, i) => Math.sqrt(i / count / 3) * Math.cos(i * GOLDEN_ANGLE));
  const y = Float64Array.from(groups, (_, i) => Math.sqrt(i / count / 3) * Math.sin(i * GOLDEN_ANGLE));
  const ends = new Int32Array(count > 1 ? 2 * clamp(PULLS_FOR_EACH * count, 1500, MOST_PULLS) : 0);
  const lengths = new Float32Array(ends.length / 2);
  for (let round = 0; round < ROUNDS; round++) {
    choose(ends, count, round);
    measure(lengths, ends);
    pull(x, y, ends, lengths, 0.5 * 0.03 ** (round / (ROUNDS - 1)));
  }
  const [across, down] = [x, y].map((values) => {
    const [low, high] = [Math.min(...values), Math.max(...values)];
    return values.map((value) => (high - low > 1e-6 ? (value - low) / (high - low) : 0.5));
  });
  return groups.map((_, i) => ({ x: across[i], y: down[i] }));
}

/** @type {(ends: Int32Array, count: number, round: number) => void} The ends of a round's springs, by xorshift. */
function choose(ends, count, round) {
  let chance = Math.imul(round + 1, 0x9e3779b1);
  for (let at = 0; at < ends.length; at++) {
    chance ^= chance << 13;
    chance ^= chance >>> 17;
    chance ^= chance << 5;
    ends[at] = (chance >>> 2) % count;
  }
}

/** @type {(x: Float64Array, y: Float64Array, ends: Int32Array, lengths: Float32Array, strength: number) => void} */
function pull(x, y, ends, lengths, strength) {
  for (let at = 0; at < lengths.length; at++) {
    const a = ends[2 * at];
    const b = ends[2 * at + 1];
    if (a === b) continue;
    const dx = x[a] - x[b];
    const dy = y[a] - y[b];
    const now = Math.sqrt(dx * dx + dy * dy) || 1e-9;
    const length = lengths[at];
    // Short springs are stiffer, so that related groups end up as neighbours.
    const move = (Math.min(1, strength / (length * length + 0.01)) * (now - length)) / now / 2;
    x[a] -= move * dx;
    y[a] -= move * dy;
    x[b] += move * dx;
    y[b] += move * dy;
  }
}

/**
 * What gives springs their lengths: the mean dissimilarity of their ends. Apart from the pulling,
 * these scattered reads need not wait for each other.
 * @type {(correlation: Triangle, groups: number[][]) => (lengths: Float32Array, ends: Int32Array) => void}
 */
function measurer(correlation, groups) {
  const count = groups.length;
  const [sizes, firsts] = [Int32Array.from(groups, (it) => it.length), Int32Array.from(groups, ([it]) => it)];
  const several = groups.filter((it) => it.length > 1).length;
  const sums = sumsBetween(correlation, groups, several);
  return (lengths, ends) => {
    for (let at = 0; at < lengths.length; at++) {
      const a = Math.min(ends[2 * at], ends[2 * at + 1]);
      const b = Math.max(ends[2 * at], ends[2 * at + 1]);
      if (a === b) continue;
      const sum = a < several ? sums[a * count + b] : correlation[pair(firsts[a], firsts[b])];
      lengths[at] = 1 - sum / (sizes[a] * sizes[b]);
    }
  };
}

/**
 * A row for each of the first groups, with its total correlation to each later one. Two insights
 * on their own need none, and in a large pool they can be nearly all.
 * @type {(correlation: Triangle, groups: number[][], rows: number) => Float32Array}
 */
function sumsBetween(correlation, groups, rows) {
  const count = groups.length;
  const groupOf = new Int32Array(groups.reduce((total, it) => total + it.length, 0));
  for (const [number, members] of groups.entries()) for (const it of members) groupOf[it] = number;
  const grouped = Int32Array.from(groups.slice(0, rows).flat()).sort();
  const everyone = Int32Array.from(groupOf.keys());
  const sums = new Float32Array(rows * count);
  for (let i = 1; i < groupOf.length; i++) {
    const a = groupOf[i];
    const row = pair(i, 0);
    const others = a < rows ? everyone : grouped;
    for (let at = 0; at < others.length && others[at] < i; at++) {
      const b = groupOf[others[at]];
      sums[a < b ? a * count + b : b * count + a] += correlation[row + others[at]];
    }
  }
  return sums;
}
