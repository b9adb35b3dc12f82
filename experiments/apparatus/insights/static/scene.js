/** What a state means. Each part is worked out when asked for, and kept until it changes. */

import { clamp } from "/static/runtime/numbers.js";
import { asList, asNumber, asObject, asText, asTexts, oneOf } from "/static/runtime/reading.js";
import { Collection, KINDS, asInsight, ownInsight, tally } from "./collection.js";
import { sum } from "./figures.js";
import { layOutAll, layOutSome } from "./layout.js";
import { Matchings } from "./matching.js";
import { Memo } from "./memo.js";
import { SIMILARITIES, Similarities } from "./similarity.js";
import { Table, charted } from "./tables.js";

/** @import { Json } from "/static/runtime/apparatus.js" */
/** @import { Insight, Keyword } from "./collection.js" */

/** @typedef {{id: string, insight: Insight | undefined, x: number, y: number, group: number}} Particle */
/** @typedef {{x: number, y: number, radius: number, label: number, ids: string[]}} Cluster */

const MOST_BARS = 80;

export class Scene {
  /** @type {Json} */
  state = {};
  memo = new Memo();

  /** @param {Json} config */
  constructor(config) {
    this.config = config;
    /** @type {Table[]} */
    this.tables = config.tables.map((/** @type {Json} */ it) => new Table(it));
    /** @type {string[]} */
    this.views = config.views;
    // Without the pool there is nothing to arrange, so a picture lists the person's own work.
    this.ownOnly = config.withheld === true && this.views.length > 1;
    this.full = this.views.includes("clusters") && !this.ownOnly;
    this.matchings = new Matchings(this.tables);
  }

  get view() {
    return this.ownOnly ? "list" : oneOf(this.state.view, this.views);
  }

  get collection() {
    const { config, state, tables } = this;
    return this.memo.of("collection", [state.insights], () => {
      const own = Object.entries(asObject(state.insights));
      const made = own.map(([id, record]) => ownInsight(id, asObject(record), config, tables));
      return new Collection([...config.pool.map(asInsight), ...made]);
    });
  }

  get similarities() {
    const { collection } = this;
    return this.memo.of("similarities", [collection], () => new Similarities(collection, this.matchings));
  }

  /** As the sliders stand, from 0 to 1 each. */
  get dials() {
    const set = asObject(this.state.weights ?? this.config.weights);
    return Object.fromEntries(SIMILARITIES.map((name) => [name, clamp(asNumber(set[name], 0), 0, 1)]));
  }

  /** The same, adding up to 1. */
  get weights() {
    const { dials } = this;
    const total = sum(Object.values(dials)) || 1;
    return Object.fromEntries(SIMILARITIES.map((name) => [name, dials[name] / total]));
  }

  get threshold() {
    return clamp(asNumber(this.state.threshold, this.config.threshold), 0.05, 0.95);
  }

  get importance() {
    return this.#byKeyword("importance");
  }

  get colors() {
    return this.#byKeyword("colors");
  }

  /** @param {"importance" | "colors"} part */
  #byKeyword(part) {
    const { collection, state } = this;
    return this.memo.of(part, [collection, state[part]], () => {
      /** @type {Map<Keyword, number>} */
      const found = new Map();
      for (const [name, value] of Object.entries(asObject(state[part]))) {
        const keyword = collection.named(name);
        if (keyword) found.set(keyword, clamp(Math.round(asNumber(value, 1)), 0, 8));
      }
      return found;
    });
  }

  get found() {
    const { collection, state } = this;
    const search = () =>
      collection.search(this.ownOnly ? "" : asText(state.query), oneOf(state.within, ["", ...KINDS]));
    return this.memo.of("found", [collection, state.query, state.within], search);
  }

  get bars() {
    return clamp(this.collection.insights.length, 1, MOST_BARS);
  }

  /** @param {Insight} insight Its bar on the timeline, from 1. */
  barOf(insight) {
    return Math.min(1 + Math.floor(insight.age * this.bars), this.bars);
  }

  /** How many of the timeline's bars have been reached. */
  get moment() {
    return clamp(asNumber(this.full && this.state.moment, Infinity), 0, this.bars);
  }

  /** What the search finds, up to the timeline's moment. */
  get shown() {
    const { found, moment } = this;
    return this.memo.of("shown", [found, moment], () => found.filter((it) => this.barOf(it) <= moment));
  }

  get selected() {
    return this.memo.of("selected", [this.state.selected], () => new Set(asTexts(this.state.selected)));
  }

  /** The participant's own groups. */
  get groups() {
    return this.memo.of("groups", [this.state.groups], () =>
      Object.entries(asObject(this.state.groups)).flatMap(([id, it]) =>
        it?.removed ? [] : { id, number: id.slice(1), ids: asTexts(it?.ids), tracked: it?.tracked === true },
      ),
    );
  }

  /** The kinds of keyword that label a group: by default, those that formed it. */
  get labelKinds() {
    if (KINDS.includes(this.state.label)) return [this.state.label];
    const { weights } = this;
    return KINDS.filter((kind) => weights[kind] > 0 || (kind === "item" && weights.data > 0));
  }

  /** @param {string[]} ids The two commonest keywords, the second only if a third or more have it. */
  labelOf(ids, kinds = this.labelKinds) {
    const insights = this.collection.find(ids);
    const counts = tally(insights, kinds).filter((it) => this.importance.get(it.keyword) !== 0);
    const top = (counts.length ? counts : tally(insights, ["dimension", "hypothesis"])).slice(0, 2);
    return top.filter((it, i) => !i || it.count * 3 >= insights.length).map((it) => it.keyword.text);
  }

  /** All that the layout depends on. */
  get layoutNeeds() {
    return [this.shown, this.state.weights, this.importance, this.threshold];
  }

  /**
   * The layout as it is logged: arrays in the order of the snapshot, and then of `own`.
   * @param {string[]} pool
   * @returns {Json}
   */
  layOut(pool) {
    const { collection, importance, threshold, memo } = this;
    const correlate = () => this.similarities.correlation(this.weights, importance);
    const correlation = memo.of("correlation", [collection, this.state.weights, importance], correlate);
    const all = memo.of("all", [correlation, threshold], () =>
      layOutAll(correlation, collection.insights.length, threshold),
    );
    const { pitch, discs, places } = layOutSome(
      correlation,
      this.shown.map((it) => it.index),
      threshold,
      all,
    );
    const own = collection.insights.filter((it) => it.editable).map((it) => it.id);
    const placed = [...pool, ...own].map((id) => places.get(collection.byId.get(id)?.index ?? -1));
    return {
      own,
      pitch: Math.round(pitch * 10) / 10,
      discs: discs.map((it) => [it.x, it.y, it.radius, it.label].map(Math.round)),
      across: placed.map((it) => Math.round(it?.x ?? -1)),
      down: placed.map((it) => Math.round(it?.y ?? -1)),
      group: placed.map((it) => it?.group ?? -1),
    };
  }

  /** The logged layout. A simulated participant logs none, so theirs is worked out. */
  get field() {
    const { collection, state, config } = this;
    const needs = state.layout ? [collection, state.layout, state.pool] : this.layoutNeeds;
    return this.memo.of("field", needs, () => {
      const pool = asTexts(state.pool ?? config.pool.map((/** @type {Json} */ it) => it.id));
      const layout = asObject(state.layout ?? this.layOut(pool));
      const [across, down, group] = [layout.across, layout.down, layout.group].map(asList);
      /** @type {Cluster[]} */
      const clusters = asList(layout.discs).map((disc) => {
        const [x, y, radius, label] = [0, 1, 2, 3].map((i) => Math.abs(asNumber(asList(disc)[i], 0)));
        return { x, y, radius, label, ids: [] };
      });
      /** @type {Particle[]} */
      const particles = [...pool, ...asTexts(layout.own)].flatMap((id, i) => {
        const [x, y, number] = [across[i], down[i], group[i]].map((it) => asNumber(it, -1));
        if (x < 0) return [];
        clusters[number]?.ids.push(id);
        return { id, insight: collection.byId.get(id), x, y, group: number };
      });
      return { pitch: clamp(asNumber(layout.pitch, 20), 1, 30), clusters, particles };
    });
  }

  /** What the scatterplot and the parallel coordinates show. `of` names an insight to follow. */
  get data() {
    return this.memo.of("data", [this.state.data], () => {
      const set = asObject(this.state.data);
      const table = this.tables.find((it) => it.name === set.table) ?? this.tables[0];
      const of = set.of && this.collection.byId.get(set.of);
      const data = of ? { ...charted(table, of.dimensions, table.rowsOf(of.items)), ...set } : set;
      const x = table.dimension(data.x) ?? table.dimensions[0];
      const y = table.dimension(data.y) ?? table.dimensions.find((it) => it !== x) ?? x;
      const axes = data.axes ? table.dimensionsOf(asTexts(data.axes)) : table.dimensions.slice(0, 7);
      /** @type {number[]} */
      const picked = asList(data.picked).filter((row) => Number.isInteger(row) && row in table.items);
      const brushes = axes.flatMap((axis) => {
        const [low, high] = asList(asObject(data.brushes)[axis.name]);
        return Number.isFinite(low) && Number.isFinite(high) ? { axis, low, high } : [];
      });
      return { table, x, y, axes, picked, brushes, box: asList(data.box), find: asText(data.find) };
    });
  }
}
