/** Reads a config and a state into what is drawn. Junk in a state is left out. */

import { asObject } from "/static/runtime/reading.js";
import { markOf } from "./marks.js";

/** @import { Json } from "/static/runtime/apparatus.js" */

/** @typedef {{x: number, y: number}} Point */
/** @typedef {Point & {id: string, text: string}} Dot */

/**
 * @typedef {object} Category
 * @property {string} id
 * @property {string} name As typed.
 * @property {string} color
 * @property {number} order
 * @property {string} mark
 * @property {string[]} dots
 */

/**
 * @typedef {object} Scene
 * @property {Category[]} categories In their order.
 * @property {Map<string, Category>} assigned By dot.
 * @property {Set<string>} read
 * @property {Set<string>} selected In the order of the reading pane.
 * @property {number} left How many dots have no category.
 */

const NO_COLOR = "#8a93a3";

/** @type {(config: Json) => Map<string, Dot>} From top to bottom, whatever order they came in. */
export function dotsOf(config) {
  /** @type {Dot[]} */
  const dots = config.dots;
  return new Map(dots.toSorted((a, b) => a.y - b.y || a.x - b.x).map((dot) => [dot.id, dot]));
}

/** @type {(id: string, record: Json, index: number) => Category} */
function categoryOf(id, { name, color, order: claimed }, index) {
  const order = Number.isInteger(claimed) && claimed > 0 && claimed < 1e4 ? claimed : index + 1;
  return {
    id,
    name: typeof name === "string" ? name : "",
    color: typeof color === "string" && /^#[0-9a-f]{6}$/i.test(color) ? color : NO_COLOR,
    order,
    mark: markOf(order),
    dots: [],
  };
}

/** @type {(state: unknown, dots: Map<string, Dot>) => Scene} */
export function sceneOf(state, dots) {
  const { categories, assigned, read, selected } = asObject(state);
  const records = Object.entries(asObject(categories)).filter(([, it]) => it === asObject(it));
  const byId = new Map(records.map(([id, record], index) => [id, categoryOf(id, record, index)]));
  /** @type {Scene["assigned"]} */
  const placed = new Map();
  for (const dot of dots.keys()) {
    const category = byId.get(asObject(assigned)[dot]);
    if (!category) continue;
    category.dots.push(dot);
    placed.set(dot, category);
  }
  return {
    categories: [...byId.values()].sort((a, b) => a.order - b.order),
    assigned: placed,
    read: new Set([...dots.keys()].filter((dot) => asObject(read)[dot] === true)),
    selected: new Set(Array.isArray(selected) ? selected.filter((dot) => dots.has(dot)) : []),
    left: dots.size - placed.size,
  };
}
