/** Groups at a threshold: average linkage, by chains of nearest neighbours. */

import { pair } from "./similarity.js";

/** @import { Triangle } from "./similarity.js" */

// The matrices are in single precision.
const ROUNDING = 1e-6;
const TILE = 32;

/**
 * Join groups while their mean dissimilarity is at most `threshold`. The largest comes first.
 * Within a group, insights that were joined early stand together.
 * @param {Triangle} correlation
 * @param {number[]} places The insights to group.
 * @param {number} threshold
 */
export function groupsOf(correlation, places, threshold) {
  const least = 1 - threshold - ROUNDING;
  return islandsOf(correlation, places, least)
    .flatMap((island) => (island.length > 1 ? join(squareOf(correlation, island), island, least) : [island]))
    .sort((a, b) => b.length - a.length || a[0] - b[0]);
}

/**
 * Two groups join only if some pair of theirs is alike enough, so the sets that such pairs connect
 * can be grouped one by one, in far smaller matrices.
 * @type {(correlation: Triangle, places: number[], least: number) => number[][]}
 */
function islandsOf(correlation, places, least) {
  const islandOf = Int32Array.from(places.keys());
  for (let a = 1; a < places.length; a++) {
    for (let b = 0; b < a; b++) {
      if (islandOf[a] === islandOf[b] || correlation[pair(places[a], places[b])] < least) continue;
      const sunk = islandOf[a];
      for (let c = 0; c <= a; c++) if (islandOf[c] === sunk) islandOf[c] = islandOf[b];
    }
  }
  /** @type {number[][]} */
  const islands = places.map(() => []);
  for (const [at, place] of places.entries()) islands[islandOf[at]].push(place);
  return islands.filter((it) => it.length);
}

/** @type {(correlation: Triangle, places: number[]) => Float32Array} In tiles, which stay in the cache. */
function squareOf(correlation, places) {
  const count = places.length;
  const alike = new Float32Array(count * count);
  for (let first = 0; first < count; first += TILE) {
    const end = Math.min(first + TILE, count);
    for (let b = 0; b < end; b++) {
      for (let a = Math.max(first, b + 1); a < end; a++) {
        alike[a * count + b] = alike[b * count + a] = correlation[pair(places[a], places[b])];
      }
    }
  }
  return alike;
}

/** @type {(alike: Float32Array, places: number[], least: number) => number[][]} */
function join(alike, places, least) {
  const count = places.length;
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
    for (let at = 0; at < open.length; at++) {
      const b = open[at];
      if (b === a || alike[a * count + b] <= most) continue;
      nearest = b;
      most = alike[a * count + b];
    }
    if (most < least) {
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
  return groups;
}
