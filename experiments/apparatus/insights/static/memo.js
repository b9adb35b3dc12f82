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
