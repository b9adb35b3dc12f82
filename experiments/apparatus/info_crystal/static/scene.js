/** What a state means: the query, and which of the server's answers still hold for it. */

import { asList, asObject } from "/static/runtime/reading.js";
import { selectionOf } from "./algebra.js";
import { Query } from "./query.js";

/** @import { Json } from "/static/runtime/apparatus.js" */

export class Scene {
  #asked;

  /**
   * @param {Json} config
   * @param {Json} state
   */
  constructor(config, state) {
    const view = asObject(state.view);
    this.config = config;
    this.query = new Query(state.nodes, state.place);
    this.crystal = this.query.crystal();
    this.pies = (view.style ?? config.style) === "pies";
    this.bullsEye = (view.layout ?? config.layout) === "bulls_eye";
    this.page = Number(view.page) || 0;
    /** @type {number | undefined} The icon under the pointer or the focus. */
    this.hover =
      view.hover > 0 && view.hover < 2 ** this.crystal.inputs.length ? view.hover : undefined;
    /** @type {number | undefined} The input whose menu is open. */
    this.menu = this.crystal.inputs[view.menu] ? view.menu : undefined;
    this.help = view.help === true;
    this.draft = asObject(state.draft);
    this.reading = Boolean(state.details);
    this.found = asObject(state.found);
    this.#asked = new Query(this.found.asked?.nodes, this.found.asked);
  }

  /** @param {string} tool */
  offers(tool) {
    return this.config.tools.includes(tool);
  }

  /** @type {(id: string) => boolean} Whether the server has answered for a node as it is now. */
  answered(id) {
    return (
      id in asObject(this.found.sizes) && this.#asked.outputKey(id) === this.query.outputKey(id)
    );
  }

  /** Whether the last list and query were of these inputs. They then stay until the next ones come. */
  get comparable() {
    return this.#asked.open === this.query.open && Boolean(this.counts());
  }

  /** Whether the list is that of the open crystal as it is now. */
  get listed() {
    const { open } = this.query;
    return this.#asked.open === open && this.found.asked?.page === this.page && this.answered(open);
  }

  /** @type {(id?: string) => number[] | undefined} The size of each icon, by its number. */
  counts(id = this.query.open) {
    const counts = asList(this.found.counts?.[id]);
    return counts.length && this.#asked.inputKey(id) === this.query.inputKey(id)
      ? counts
      : undefined;
  }

  /** @type {(id: string) => number | undefined} Selecting icons needs no server to be counted. */
  size(id) {
    if (this.answered(id)) return this.found.sizes[id];
    const crystal = this.query.crystals.get(id);
    const counts = crystal && !crystal.continuous && this.counts(id);
    return counts ? selectionOf(crystal).reduce((sum, icon) => sum + counts[icon], 0) : undefined;
  }

  /** @type {(id: string) => Json | undefined} What is wrong with a criterion's words. */
  problem(id) {
    return this.answered(id) ? this.found.problems?.[id] : undefined;
  }

  /** @returns {number[][] | undefined} For the continuous mode: an id, then degrees in hundredths. */
  get dots() {
    return this.comparable && Array.isArray(this.found.dots) ? this.found.dots : undefined;
  }
}
