/** A state comes from a browser, so any part of it may be junk. */

/** @type {(value: unknown) => any[]} */
export const asList = (value) => (Array.isArray(value) ? value : []);

/** @type {(value: unknown) => string} */
export const asText = (value) => (typeof value === "string" ? value : "");

/** @type {(value: unknown) => string[]} */
export const asTexts = (value) => asList(value).filter((it) => typeof it === "string");

/** @type {(value: unknown, otherwise: number) => number} */
export const asNumber = (value, otherwise) => (Number.isFinite(value) ? Number(value) : otherwise);

/** @type {<T>(value: any, choices: readonly T[]) => T} The first, unless it is one of them. */
export const oneOf = (value, choices) => (choices.includes(value) ? value : choices[0]);

/** @type {(value: number, low: number, high: number) => number} */
export const clamp = (value, low, high) => Math.max(low, Math.min(value, high));

/** @type {<T>(list: T[], value: T) => T[]} */
export const toggled = (list, value) =>
  list.includes(value) ? list.filter((it) => it !== value) : [...list, value];

/** Keeps each named result until what it depends on changes. */
export class Memo {
  /** @type {Map<string, {needs: unknown[], value: any}>} */
  #kept = new Map();

  /**
   * @template T
   * @param {string} name
   * @param {unknown[]} needs
   * @param {() => T} make
   * @returns {T}
   */
  of(name, needs, make) {
    const kept = this.#kept.get(name);
    const same = kept?.needs.length === needs.length && needs.every((it, i) => it === kept.needs[i]);
    if (kept && same) return kept.value;
    const value = make();
    this.#kept.set(name, { needs, value });
    return value;
  }
}
