/** The five steps of section 5.5, which bring what two groups share side by side at the top. */

/**
 * @typedef {object} Region
 * @property {string} key
 * @property {number} height
 * @property {{key: string}[]} rows
 */

/**
 * @template {Region} R
 * @param {R[]} left
 * @param {R[]} right
 * @returns {R[][]} Both columns, from the top.
 */
export function align(left, right) {
  // Step 1: queue the shared pairs by their difference in height, and the others by height.
  const pairs = left
    .flatMap((ours) => right.filter((it) => it.key === ours.key).map((theirs) => [ours, theirs]))
    .sort((a, b) => Math.abs(a[0].height - a[1].height) - Math.abs(b[0].height - b[1].height));
  const queues = [left, right].map((regions, side) =>
    regions.filter((it) => !pairs.some((both) => both[side] === it)).sort((a, b) => a.height - b.height),
  );
  /** @type {R[][]} */
  const columns = [[], []];
  const totals = [0, 0];
  /** @type {(side: number, region: R) => void} */
  const place = (side, region) => {
    columns[side].push(region);
    totals[side] += region.height;
  };
  // Steps 2 and 3: place each pair, then fill the shorter column while that evens them out.
  for (const both of pairs) {
    sharedRowsFirst(both).forEach((region, side) => place(side, region));
    for (;;) {
      const [shorter, gap] = [totals[0] < totals[1] ? 0 : 1, Math.abs(totals[0] - totals[1])];
      const [next] = queues[shorter];
      if (!next || Math.abs(gap - next.height) >= gap) break;
      place(shorter, next);
      queues[shorter].shift();
    }
  }
  // Step 4.
  return columns.map((column, side) => [...column, ...queues[side]]);
}

/**
 * Step 5. The shared rows come in the left region's order on both sides.
 * @template {Region} R
 * @param {R[]} both
 * @returns {R[]}
 */
function sharedRowsFirst(both) {
  const theirs = new Set(both[1].rows.map((row) => row.key));
  const shared = both[0].rows.map((row) => row.key).filter((key) => theirs.has(key));
  const ranks = new Map(shared.map((key, rank) => [key, rank]));
  /** @param {{key: string}} row */
  const rank = (row) => ranks.get(row.key) ?? shared.length;
  return both.map((region) => ({ ...region, rows: region.rows.toSorted((a, b) => rank(a) - rank(b)) }));
}
