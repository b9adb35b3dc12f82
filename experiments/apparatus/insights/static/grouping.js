/** Groups at a threshold: average linkage, by chains of nearest neighbours. */

import { pair } from "./similarity.js";

/** @import { Triangle } from "./similarity.js" */

// The matrices are in single precision.
const ROUNDING = 1e-6;

/**
 * Join groups while their mean dissimilarity is at most `threshold`. The largest comes first.
 * Within a group, insights that were joined early stand together.
 * @param {Triangle} correlation
 * @param {number[]} places The insights to group.
 * @param {number} threshold
 */
export function groupsOf(correlation, places, threshold) {
  const count = places.length;
  const alike = new Float32Array(count * count);
  for (let a = 0; a < count; a++) {
    for (let b = 0; b < a; b++) {
      alike[a * count + b] = alike[b * count + a] = correlation[pair(places[a], places[b])];
    }
  }
  const members = places.map((place) => [place]);
  const open = [...places.keys()];
  /** @type {number[][]} */
  const groups = [];
  /** @type {number[]} */
  const chain = [];
  while (open.length) {
    if (!chain.length) chain.push(open[0]);
    const a = chain[chain.length - 1];
    const before = chain[chain.length - 2] ?? -1;
    // A tie goes to the one that we came from, or the chain would never end.
    let nearest = before;
    let most = before < 0 ? -1 : alike[a * count + before];
    for (const b of open) {
      if (b === a || alike[a * count + b] <= most) continue;
      nearest = b;
      most = alike[a * count + b];
    }
    if (1 - most > threshold + ROUNDING) {
      // No later join can bring anything nearer to it than its nearest is now.
      groups.push(members[a]);
      open.splice(open.indexOf(a), 1);
      chain.pop();
    } else if (nearest === before) {
      const share = members[a].length / (members[a].length + members[before].length);
      open.splice(open.indexOf(a), 1);
      for (const b of open) {
        const old = alike[before * count + b];
        alike[before * count + b] = alike[b * count + before] = old + share * (alike[a * count + b] - old);
      }
      members[before] = members[before].concat(members[a]);
      chain.length -= 2;
    } else chain.push(nearest);
  }
  return groups.sort((a, b) => b.length - a.length || a[0] - b[0]);
}
