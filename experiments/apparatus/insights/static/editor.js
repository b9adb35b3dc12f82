/** The changes that every control makes to a running trial. */

import { patchBetween } from "/static/runtime/changes.js";

import { asNumber, asObject } from "/static/runtime/reading.js";
import { Scene } from "./scene.js";

/** @import { Json, Trial } from "/static/runtime/apparatus.js" */
/** @import { InsightsView } from "./view.js" */

/** @typedef {Record<string, (use: {arg: string, value: string, adding: boolean}) => void>} Actions */

export class Editor {
  /** Called after each change. */
  onchange = () => {};

  /**
   * @param {InsightsView} view
   * @param {Trial} trial
   */
  constructor(view, trial) {
    this.view = view;
    this.scene = view.scene;
    this.trial = trial;
  }

  /**
   * Log an event that replaces parts of the state. Null takes one away.
   * @param {string} type
   * @param {Json} data
   * @param {Json} parts
   */
  put(type, data, parts) {
    const before = Object.fromEntries(Object.keys(parts).map((key) => [key, this.trial.state[key]]));
    const patch = patchBetween(before, parts);
    if (!patch) return;
    this.trial.emit(type, data, patch);
    this.onchange();
  }

  /** @type {(key: string, value: unknown) => void} */
  set(key, value) {
    this.put("set", { [key]: value }, { [key]: value });
  }

  /** @type {(key: string, fields: Json) => Json} A part of the state, with some fields changed. */
  part(key, fields) {
    return { ...asObject(this.trial.state[key]), ...fields };
  }

  /** @param {string} view The parts that open a view, and note when. */
  visit(view) {
    if (view === this.scene.view) return {};
    const number = Object.keys(asObject(this.trial.state.visits)).length + 1;
    return {
      view,
      visits: this.part("visits", { [number]: { view, t: this.trial.now() } }),
      hover: null,
      playing: null,
    };
  }

  /** @param {Json} dials */
  weigh(dials) {
    this.put("weigh", dials, { weights: dials });
  }

  /** @type {(ids: string[], how: string, adding?: boolean, more?: Json) => void} */
  select(ids, how, adding = false, more = {}) {
    const [before, now] = [this.scene.selected, new Set([...(adding ? this.scene.selected : []), ...ids])];
    // What was added last comes first, where its card is in sight.
    const selected = [...now].sort((a, b) => Number(before.has(a)) - Number(before.has(b)));
    // The cards come to the front, unless that would take away the list that is being used.
    const listing = this.trial.state.side === { keyword: "keywords", group: "groups" }[how];
    const reading = selected.length && !listing ? { side: null } : {};
    this.put(
      "select",
      { how, count: selected.length },
      { selected, cards: null, keyword: null, ...reading, ...more },
    );
    this.rewind("selection");
  }

  /** @type {(rows: number[], how: string, more?: Json) => void} */
  pick(rows, how, more = {}) {
    this.put("pick", { how, count: rows.length }, { data: this.picking({ picked: rows, ...more }) });
  }

  /** @type {(fields: Json) => Json} Charts that followed another's insight are one's own from here. */
  picking(fields) {
    const { x, y, axes } = this.scene.data;
    const own = this.trial.state.data?.of && { x: x.name, y: y.name, axes: axes.map((it) => it.name) };
    return this.part("data", { ...own, of: null, box: null, brushes: null, ...fields });
  }

  /** @type {(record: Json, editing: string | undefined, more: (id: string) => Json) => void} */
  save(record, editing, more) {
    const earlier = editing && asObject(this.trial.state.insights)[editing];
    const made = asNumber(this.trial.state.made, 0) + (earlier ? 0 : 1);
    const id = earlier ? String(editing) : `${this.scene.config.source}.${made}`;
    const insights = this.part("insights", {
      [id]: { ...record, t: earlier ? earlier.t : this.trial.now() },
    });
    const marks = earlier ? this.#marksAmong(insights) : {};
    this.put("save", { insight: id, type: record.type }, { insights, made, trash: null, ...marks, ...more(id) });
  }

  /** @param {Json} insights A mark names a tag by its place in an insight, which an edit may change. */
  #marksAmong(insights) {
    const after = new Scene(this.scene.config);
    after.state = { insights };
    const { colors, importance } = this.scene;
    return {
      ...(colors.size && { colors: after.collection.namesOf(colors) }),
      ...(importance.size && { importance: after.collection.namesOf(importance) }),
    };
  }

  /** @param {Json | null} hover */
  hover(hover) {
    const { id, row, side } = asObject(this.trial.state.hover);
    if (id === hover?.id && row === hover?.row && side === hover?.side) return;
    this.put("hover", { insight: hover?.id, row: hover?.row }, { hover });
  }

  /** @param {string} list */
  rewind(list) {
    this.view.root.querySelector(`[data-scroll="${list}"]`)?.scrollTo(0, 0);
  }
}
