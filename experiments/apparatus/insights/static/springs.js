/** Where groups want to be: a spring joins each two, as long as they are dissimilar. */

/** @import { Triangle } from "./similarity.js" */

const ROUNDS = 24;
const PULLS_FOR_EACH = 10;
export const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/**
 * Relax the springs one at a time, ever more gently. The same input gives the same places.
 * @param {Triangle} correlation
 * @param {number[][]} groups Every insight is in one.
 * @returns {{x: number, y: number}[]} Each from 0 to 1.
 */
export function relax(correlation, groups) {
  const count = groups.length;
  const lengths = restLengths(correlation, groups);
  const x = Float64Array.from(groups, (_, i) => Math.sqrt(i / count / 3) * Math.cos(i * GOLDEN_ANGLE));
  const y = Float64Array.from(groups, (_, i) => Math.sqrt(i / count / 3) * Math.sin(i * GOLDEN_ANGLE));
  let chance = 1;
  const anyone = () => (chance = (chance * 48_271) % 2_147_483_647) % count;
  const pulls = count > 1 ? Math.max(PULLS_FOR_EACH * count, 1500) : 0;
  for (let round = 0; round < ROUNDS; round++) {
    const strength = 0.5 * 0.03 ** (round / (ROUNDS - 1));
    for (let pull = 0; pull < pulls; pull++) {
      const a = anyone();
      const b = anyone();
      if (a === b) continue;
      const dx = x[a] - x[b];
      const dy = y[a] - y[b];
      const now = Math.sqrt(dx * dx + dy * dy) || 1e-9;
      const length = lengths[a * count + b];
      // Short springs are stiffer, so that related groups end up as neighbours.
      const move = (Math.min(1, strength / (length * length + 0.01)) * (now - length)) / now / 2;
      x[a] -= move * dx;
      y[a] -= move * dy;
      x[b] += move * dx;
      y[b] += move * dy;
    }
  }
  const [across, down] = [x, y].map((values) => {
    const [low, high] = [Math.min(...values), Math.max(...values)];
    return values.map((value) => (high - low > 1e-6 ? (value - low) / (high - low) : 0.5));
  });
  return groups.map((_, i) => ({ x: across[i], y: down[i] }));
}

/** @type {(correlation: Triangle, groups: number[][]) => Float32Array} Mean dissimilarities. */
function restLengths(correlation, groups) {
  const count = groups.length;
  const groupOf = new Int32Array(groups.reduce((total, it) => total + it.length, 0));
  for (const [number, members] of groups.entries()) for (const it of members) groupOf[it] = number;
  const sums = new Float32Array(count * count);
  for (let i = 1, at = 0; i < groupOf.length; i++) {
    const row = groupOf[i] * count;
    for (let j = 0; j < i; j++) sums[row + groupOf[j]] += correlation[at++];
  }
  for (let a = 0; a < count; a++) {
    for (let b = 0; b < a; b++) {
      const alike = (sums[a * count + b] + sums[b * count + a]) / (groups[a].length * groups[b].length);
      sums[a * count + b] = sums[b * count + a] = 1 - alike;
    }
  }
  return sums;
}
