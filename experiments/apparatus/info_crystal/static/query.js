/** The tree of crystals in a state (section 2.2.1), and the changes that edit it. */

import { clamp } from "/static/runtime/numbers.js";
import { asList, asObject } from "/static/runtime/reading.js";
import { EMPTY, withInput, withoutInput } from "./algebra.js";

/** @import { Json } from "/static/runtime/apparatus.js" */
/** @import { Change } from "/static/runtime/changes.js" */
/** @import { Crystal } from "./algebra.js" */
/** @typedef {{kind: "criterion", text: string, field: string, match: string, like?: number}} Criterion */

/** @type {(value: unknown, otherwise: number) => number} */
const unit = (value, otherwise) =>
  typeof value === "number" ? clamp(value, -1, 1) : otherwise;

export class Query {
  /** @type {Map<string, Crystal>} Each before those nested in it. */
  crystals = new Map();
  /** @type {Map<string, Criterion>} */
  criteria = new Map();
  /** @type {Map<string, string>} */
  parents = new Map();

  /**
   * A state comes from a browser, so any part of it may be junk.
   * @param {unknown} nodes
   * @param {unknown} place
   */
  constructor(nodes, place) {
    const { top = "c1", open } = asObject(place);
    this.top = String(top);
    this.#read(asObject(nodes), this.top);
    /** @type {string} The crystal that is shown in full. */
    this.open = this.crystals.has(open) ? open : this.top;
  }

  /** @type {(nodes: Json, id: string) => void} */
  #read(nodes, id) {
    const node = asObject(nodes[id]);
    if (node.kind !== "crystal" && id !== this.top) {
      const { field = "any", match = "stemmed", like } = node;
      this.criteria.set(id, { kind: "criterion", text: String(node.text), field, match, like });
      return;
    }
    const fresh = (/** @type {string} */ it) => it !== this.top && !this.parents.has(it);
    const inputs = [...new Set(asList(node.inputs).map(String))].filter(fresh).slice(0, 6);
    this.crystals.set(id, {
      kind: "crystal",
      inputs,
      weights: inputs.map((_, i) => unit(node.weights?.[i], 1)),
      selected: asList(node.selected).filter((icon) => icon > 0 && icon < 2 ** inputs.length),
      threshold: unit(node.threshold, 0),
      by: node.by === "threshold" ? "threshold" : "icons",
      continuous: node.continuous === true,
    });
    for (const input of inputs) this.parents.set(input, id);
    for (const input of inputs) this.#read(nodes, input);
  }

  crystal(id = this.open) {
    return this.crystals.get(id) ?? EMPTY;
  }

  /** @type {(id: string) => string[]} A node and all that is nested in it. */
  branch(id) {
    return [id, ...this.crystal(id).inputs.flatMap((input) => this.branch(input))];
  }

  /** @type {(id: string) => string} Equal for nodes that are sure to have the same output. */
  outputKey(id) {
    return JSON.stringify(this.branch(id).map((it) => this.criteria.get(it) ?? this.crystal(it)));
  }

  /** @type {(id: string) => string} Equal for crystals whose icons have the same contents. */
  inputKey(id) {
    return this.crystal(id)
      .inputs.map((input) => this.outputKey(input))
      .join();
  }

  /** @param {"c" | "t"} kind */
  #newId(kind) {
    const taken = [...(kind === "c" ? this.crystals : this.criteria).keys()];
    return kind + (Math.max(0, ...taken.map((id) => Number(id.slice(1)))) + 1);
  }

  /** @type {(crystal: Crystal) => Change} */
  replace(crystal) {
    return { nodes: { [this.open]: crystal } };
  }

  /** @type {(criterion: Criterion) => Change} */
  add(criterion) {
    const id = this.#newId("t");
    return { nodes: { [id]: criterion, [this.open]: withInput(this.crystal(), id) } };
  }

  /** @type {(place: number) => Change} */
  remove(place) {
    const gone = this.branch(this.crystal().inputs[place]).map((id) => [id, null]);
    const rest = withoutInput(this.crystal(), place);
    return { nodes: { ...Object.fromEntries(gone), [this.open]: rest } };
  }

  /** @type {(id: string) => Change} Put a new crystal above a node. It passes everything on. */
  nest(id) {
    const [made, parent] = [this.#newId("c"), this.parents.get(id)];
    const nodes = { [made]: { ...withInput(EMPTY, id), selected: [1] } };
    if (!parent) return { nodes, place: { open: made, top: made } };
    const above = this.crystal(parent);
    const inputs = above.inputs.map((input) => (input === id ? made : input));
    return { nodes: { ...nodes, [parent]: { ...above, inputs } }, place: { open: made } };
  }
}
