/** A data table, as the views need it. */

/** @import { Json } from "/static/runtime/apparatus.js" */
/** @import { Column } from "./figures.js" */

export class Dimension {
  /**
   * @param {string} name
   * @param {Column} values
   */
  constructor(name, values) {
    this.name = name;
    this.values = values;
    const known = values.filter((value) => value !== null);
    this.low = known.length ? Math.min(...known) : 0;
    this.high = known.length ? Math.max(...known) : 0;
  }

  /** @param {number} value From 0 at the lowest to 1 at the highest; a constant is in the middle. */
  share(value) {
    return this.high > this.low ? (value - this.low) / (this.high - this.low) : 0.5;
  }

  /** @param {number} count About so many round values within its range. */
  ticks(count) {
    const rough = (this.high - this.low) / count;
    if (!(rough > 0 && rough < Infinity)) return [this.low];
    const power = 10 ** Math.floor(Math.log10(rough));
    const step = power * ([1, 2, 5].find((it) => it * power >= rough) ?? 10);
    const first = Math.ceil(this.low / step);
    const length = Math.floor(this.high / step) - first + 1;
    return Array.from({ length }, (_, index) => (first + index) * step || 0);
  }
}

export class Table {
  /** @param {Json} described */
  constructor({ name, items, dimensions, categories }) {
    /** @type {string} */
    this.name = name;
    /** @type {string[]} */
    this.items = items;
    /** @type {Dimension[]} */
    this.dimensions = dimensions.map((/** @type {Json} */ it) => new Dimension(it.name, it.values));
    /** @type {{name: string, values: string[]}[]} */
    this.categories = categories;
    this.rows = new Map(this.items.map((item, row) => [item, row]));
  }

  /** @param {unknown} name */
  dimension(name) {
    return this.dimensions.find((it) => it.name === name);
  }

  /** @param {string[]} names Those that it has. */
  dimensionsOf(names) {
    return names.flatMap((name) => this.dimension(name) ?? []);
  }

  /** @param {string[]} items */
  rowsOf(items) {
    return items.flatMap((item) => this.rows.get(item) ?? []);
  }
}

/** @type {(table: Table, dimensions: string[], picked: number[]) => Json} The charts' state. */
export function charted(table, dimensions, picked) {
  const axes = [...new Set([...dimensions, ...table.dimensions.map((it) => it.name)])].slice(0, 7);
  return { table: table.name, x: dimensions[0], y: dimensions[1], axes, picked };
}
