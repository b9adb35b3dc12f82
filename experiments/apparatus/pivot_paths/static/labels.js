/**
 * Placing the labels of one facet (section 4.2), in rows that lead away from the resources.
 *
 * A label wants to stand at the mean x of its resources. It is never nearer than one with fewer
 * connections, and of two with as many that want the same place, the one with the greater total
 * is never the nearer. Within a row, labels give way to each other as little as they can.
 */

import { clamp } from "/static/runtime/numbers.js";

/** @import { Ruler } from "./text.js" */

/** @typedef {{key: string, label: string, x: number, connections: number, total: number}} Wish */
/** @typedef {Wish & {size: number, width: number, height: number}} Sized */
/** @typedef {Sized & {left: number, out: number}} Label `out` is its near edge's distance. */
/** @typedef {{left: number, right: number, depth: number}} Region */

const SMALLEST = 12.5;
const LARGEST = 21;
// In ems: the longest label, and what its icon and padding take.
const WIDEST = 28;
const TRIMMINGS = 1.85;
// It holds the arrow that starts a comparison.
const GAP = 14;
const SAME_PLACE = 20;
const LEAST_CLEARANCE = 16;
const MOST_CLEARANCE = 70;
const MOST_LEADING = 16;
// From the most faithful to the most compact. `apart` gives each number of connections its own
// rows, and `slack` is how far a label may be from where it wants to be.
const ATTEMPTS = [
  { slack: 12, apart: true, scale: 1 },
  { slack: 40, apart: true, scale: 1 },
  { slack: 40, apart: false, scale: 1 },
  { slack: 80, apart: false, scale: 1 },
  { slack: 80, apart: false, scale: 0.92 },
  { slack: 160, apart: false, scale: 0.92 },
  { slack: 320, apart: false, scale: 0.88 },
];

/**
 * Where there is no room for all, those with the fewest connections and the least total are left
 * out.
 * @param {Wish[]} wishes
 * @param {Region} region
 * @param {Ruler} ruler
 * @returns {Label[]}
 */
export function placeLabels(wishes, region, ruler) {
  // Reversed, so that among equals a resource's first author is the last to be left out.
  let ranked = wishes.toReversed().sort((a, b) => a.connections - b.connections || a.total - b.total);
  for (let attempt = 0; ranked.length; attempt++) {
    const { slack, apart, scale } = ATTEMPTS[Math.min(attempt, ATTEMPTS.length - 1)];
    const rows = fillRows(sized(ranked, scale, ruler), region, slack, apart);
    const spare = region.depth - rows.reduce((sum, row) => sum + heightOf(row), 0);
    if (spare >= LEAST_CLEARANCE) return spread(rows, region, spare);
    if (attempt >= ATTEMPTS.length - 1) ranked = ranked.slice(Math.ceil(ranked.length / 16));
  }
  return [];
}

/** @type {(ranked: Wish[], scale: number, ruler: Ruler) => Sized[]} */
function sized(ranked, scale, ruler) {
  // Against at least five, so that two connections do not shout in a sparse view.
  const most = Math.max(5, ranked[ranked.length - 1].connections);
  return ranked.map((wish) => {
    const share = (Math.sqrt(wish.connections) - 1) / (Math.sqrt(most) - 1);
    const size = Math.round(2 * scale * (SMALLEST + share * (LARGEST - SMALLEST))) / 2;
    const width = Math.min(WIDEST * size, Math.ceil(ruler(wish.label, size) + TRIMMINGS * size) + 1);
    return { ...wish, size, width, height: Math.ceil(size * 1.3) };
  });
}

/** @type {(row: Sized[]) => number} */
const heightOf = (row) => Math.max(...row.map(({ height }) => height));

/** @type {(ranked: Sized[], region: Region, slack: number, apart: boolean) => Sized[][]} */
function fillRows(ranked, region, slack, apart) {
  const rows = [];
  for (let waiting = ranked; waiting.length; ) {
    /** @type {Sized[]} */
    let row = [];
    /** @type {Sized[]} */
    const passed = [];
    for (const label of waiting) {
      const early =
        label.connections > (apart ? waiting[0] : (passed[0] ?? label)).connections ||
        passed.some(({ x, total }) => total < label.total && Math.abs(x - label.x) < SAME_PLACE);
      const joined = early ? [] : [...row, label].sort((a, b) => a.x - b.x);
      if (!early && fits(joined, region, slack)) row = joined;
      else passed.push(label);
    }
    rows.push(row);
    waiting = passed;
  }
  return rows;
}

/** @type {(label: Sized, region: Region) => number} Its left edge, were it alone in its row. */
const wanted = ({ x, width }, { left, right }) =>
  clamp(x - width / 2, left, right - width);

/** @type {(row: Sized[], region: Region, slack: number) => boolean} */
function fits(row, region, slack) {
  if (row.length === 1) return true;
  if (row.reduce((sum, { width }) => sum + width + GAP, -GAP) > region.right - region.left) {
    return false;
  }
  return settle(row, region).every((left, at) => Math.abs(left - wanted(row[at], region)) <= slack);
}

/**
 * The left edges nearest to those wanted, in least squares, at which none overlap. Labels that
 * touch move as one block: isotonic regression by pooling adjacent violators.
 * @param {Sized[]} row From left to right.
 * @param {Region} region
 */
function settle(row, region) {
  /** @type {{sum: number, count: number}[]} */
  const blocks = [];
  let length = 0;
  const offsets = row.map((label) => {
    const block = { sum: wanted(label, region) - length, count: 1 };
    for (let last; (last = blocks.at(-1)) && last.sum / last.count > block.sum / block.count; ) {
      blocks.pop();
      block.sum += last.sum;
      block.count += last.count;
    }
    blocks.push(block);
    return (length += label.width + GAP) - label.width - GAP;
  });
  const last = region.right - length + GAP;
  return blocks
    .flatMap(({ sum, count }) => Array(count).fill(sum / count))
    .map((origin, at) => clamp(origin, region.left, last) + offsets[at]);
}

/** @type {(rows: Sized[][], region: Region, spare: number) => Label[]} */
function spread(rows, region, spare) {
  const clearance = clamp(0.45 * spare, LEAST_CLEARANCE, MOST_CLEARANCE);
  const leading = Math.min(MOST_LEADING, (spare - clearance) / rows.length);
  let out = clearance;
  return rows.flatMap((row) => {
    const [near, height, lefts] = [out, heightOf(row), settle(row, region)];
    out += height + leading;
    return row.map((it, at) => ({ ...it, left: lefts[at], out: near + (height - it.height) / 2 }));
  });
}
