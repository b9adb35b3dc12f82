/** The seven similarities of section 4.2. Each is kept, so a change of weight is only a sum. */

import { Memo } from "./memo.js";

/** @import { Collection, Keyword } from "./collection.js" */
/** @import { Matchings } from "./matching.js" */

/** @typedef {Map<Keyword, number>} Importance A keyword that is not in it has 1. */
/** @typedef {Float32Array} Triangle A value for each two insights, at `pair`. */

export const SIMILARITIES = ["data", "dimension", "item", "type", "hypothesis", "tag", "author"];
export const WEIGHED = ["dimension", "item", "tag"];

/** @type {(i: number, j: number) => number} */
export const pair = (i, j) => (i > j ? ((i * (i - 1)) >> 1) + j : ((j * (j - 1)) >> 1) + i);

/** @type {(total: Triangle, terms: {values: Triangle, weight: number}[]) => void} Up to three in one pass. */
function add(total, terms) {
  const [a, b = a, c = a] = terms.map((it) => it.values);
  const [u, v = 0, w = 0] = terms.map((it) => it.weight);
  for (let at = 0; at < total.length; at++) total[at] += u * a[at] + v * b[at] + w * c[at];
}

export class Similarities {
  #memo = new Memo();
  #collection;
  #matchings;
  #sets;
  /** @type {Triangle | undefined} */
  #total;

  /**
   * @param {Collection} collection
   * @param {Matchings} matchings
   */
  constructor(collection, matchings) {
    this.#collection = collection;
    this.#matchings = matchings;
    this.#sets = collection.insights.map((it) => matchings.numberOf(it));
  }

  /**
   * @param {string} name
   * @param {Importance} importance
   * @returns {Triangle}
   */
  of(name, importance) {
    if (name === "data") return this.#memo.of(name, [], () => this.#data());
    if (!WEIGHED.includes(name)) return this.#memo.of(name, [], () => this.#shared(name));
    const needs = [...importance].filter(([keyword]) => keyword.kind === name).flat();
    return this.#memo.of(name, needs, () => this.#cosine(name, importance));
  }

  /** @param {number} milliseconds Work on the data similarity for so long; tell whether it is ready. */
  match(milliseconds) {
    return this.#matchings.advance(milliseconds);
  }

  /**
   * Cor_insight: the weighted sum. It overwrites the last one, as fresh memory costs more than adding.
   * @param {Record<string, number>} weights They add up to 1.
   * @param {Importance} importance
   */
  correlation(weights, importance) {
    const total = (this.#total ??= this.#triangle()).subarray().fill(0);
    const terms = SIMILARITIES.filter((it) => weights[it] > 0).map((name) => ({
      values: this.of(name, importance),
      weight: weights[name],
    }));
    for (let first = 0; first < terms.length; first += 3) add(total, terms.slice(first, first + 3));
    return total;
  }

  #triangle() {
    const count = this.#collection.insights.length;
    return new Float32Array((count * (count - 1)) / 2);
  }

  /** @param {string} kind Each such keyword, with the places of the insights that hold it. */
  #holders(kind) {
    const keywords = [...this.#collection.keywords.values()].filter((it) => it.kind === kind);
    return keywords.map((it) => ({
      keyword: it,
      places: Int32Array.from(it.insights, ({ index }) => index).sort(),
    }));
  }

  /** @param {string} kind 1 for two insights that share such a keyword. */
  #shared(kind) {
    const values = this.#triangle();
    for (const { places } of this.#holders(kind)) {
      for (let a = 1; a < places.length; a++) {
        const row = pair(places[a], 0);
        for (let b = 0; b < a; b++) values[row + places[b]] = 1;
      }
    }
    return values;
  }

  /**
   * Equation 1, with each norm over that insight's own keywords.
   * @param {string} kind
   * @param {Importance} importance
   */
  #cosine(kind, importance) {
    const count = this.#collection.insights.length;
    const [values, norms] = [this.#triangle(), new Float64Array(count)];
    const terms = this.#holders(kind).flatMap(({ keyword, places }) => {
      const weight = Math.log2(count / places.length) * (importance.get(keyword) ?? 1);
      for (const place of places) norms[place] += weight ** 2;
      return weight ? { weight, places } : [];
    });
    for (const { weight, places } of terms) {
      const shares = Float64Array.from(places, (place) => weight / Math.sqrt(norms[place]));
      for (let a = 1; a < places.length; a++) {
        const row = pair(places[a], 0);
        for (let b = 0; b < a; b++) {
          const at = row + places[b];
          values[at] = Math.min(1, values[at] + shares[a] * shares[b]);
        }
      }
    }
    return values;
  }

  #data() {
    this.match(Infinity);
    const [values, sets, { rows }] = [this.#triangle(), this.#sets, this.#matchings];
    for (let i = 1, at = 0; i < sets.length; i++) {
      for (let j = 0; j < i; j++, at++) {
        const a = sets[i];
        const b = sets[j];
        if (a >= 0 && b >= 0) values[at] = a === b ? 1 : a > b ? rows[a][b] : rows[b][a];
      }
    }
    return values;
  }
}
