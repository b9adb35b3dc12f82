/** What the tools share: the selection, what may be edited, and the history of changes. */

import { applied, inverse, patchBetween } from "/static/runtime/changes.js";
import { UndoHistory } from "/static/runtime/history.js";
import { Presses } from "/static/runtime/presses.js";

import { settled } from "./changes.js";
import { boardOf, coolOf, isOwn, itemsOf } from "./scene.js";

/** @import { Json, Trial } from "/static/runtime/apparatus.js" */
/** @import { Change } from "/static/runtime/changes.js" */
/** @import { Item } from "./scene.js" */
/** @import { BoardView } from "./view.js" */

export class Editor {
  /** @type {Set<string>} */
  selection = new Set();
  /** @type {string | null} A selected line. */
  link = null;
  /** @type {Map<string, string | null>} What the stream must leave alone for now, by reason. */
  holding = new Map();
  presses = new Presses();
  /** Called after each of the participant's changes. */
  onchange = () => {};
  history = new UndoHistory((type, data, change) => this.#apply(type, data, change));
  /** @type {(() => void)[]} */
  #watchers = [];
  #ending = new AbortController();
  /** Aborts when the task takes no more input. */
  signal = this.#ending.signal;

  /**
   * @param {Json} config
   * @param {Trial} trial
   * @param {BoardView} view
   */
  constructor(config, trial, view) {
    this.config = config;
    this.trial = trial;
    this.view = view;
    this.separated = config.space === "separated";
    view.watch(() => this.notify());
  }

  get items() {
    return itemsOf(this.trial.state);
  }

  get cool() {
    return coolOf(this.trial.state, this.config);
  }

  /** Where authoring works. */
  get area() {
    return this.separated ? this.cool : boardOf(this.config);
  }

  /** @returns {[string, Item][]} */
  get selected() {
    return [...this.items].filter(([id]) => this.selection.has(id));
  }

  /** The selection, as far as it may be edited. */
  get editable() {
    return this.selected.filter(([, item]) => this.canEdit(item));
  }

  /** @param {Item} item */
  canEdit(item) {
    return !this.separated || isOwn(item);
  }

  /** @param {string} id */
  isHeld(id) {
    return this.selection.has(id) || [...this.holding.values()].includes(id);
  }

  /** @param {() => void} watcher Called when the picture, the selection or the history changes. */
  watch(watcher) {
    this.#watchers.push(watcher);
    watcher();
  }

  notify() {
    for (const watcher of this.#watchers) watcher();
  }

  end() {
    this.#ending.abort();
  }

  /**
   * @param {string} type
   * @param {Json} [data]
   */
  log(type, data = {}) {
    if (!this.signal.aborted) this.trial.emit(type, data);
  }

  /** @param {string} prefix The trial's time keeps ids apart across reloads. */
  newId(prefix) {
    const { elements = {}, links = {} } = this.trial.state;
    let number = Math.round(this.trial.now());
    while (prefix + number in elements || prefix + number in links) number += 1;
    return prefix + number;
  }

  /** @param {Iterable<string>} ids These, and the others in their groups. */
  withGroups(ids) {
    const [{ items }, wanted] = [this, new Set(ids)];
    const groups = new Set([...wanted].map((id) => items.get(id)?.group).filter(Boolean));
    return [...items]
      .filter(([id, it]) => wanted.has(id) || groups.has(it.group))
      .map(([id]) => id);
  }

  /**
   * @param {Iterable<string>} ids
   * @param {string | null} [link]
   */
  select(ids, link = null) {
    const { items } = this;
    let chosen = this.withGroups(ids);
    if (chosen.length > 1)
      chosen = chosen.filter((id) => this.canEdit(/** @type {Item} */ (items.get(id))));
    const same =
      chosen.length === this.selection.size && chosen.every((id) => this.selection.has(id));
    if (same && link === this.link) return;
    [this.selection, this.link] = [new Set(chosen), link];
    this.history.endRun();
    this.log("select", link ? { elements: chosen, link } : { elements: chosen });
    this.notify();
  }

  /**
   * A change to elements, which makes them the participant's own. Those that were not yet go on top.
   * @param {[string, Item][]} entries
   * @param {(item: Item, index: number) => Json} edit Gives the keys that differ.
   * @returns {Change}
   */
  edited(entries, edit) {
    const top = this.top;
    const records = entries.map(([id, item], index) => {
      const claimed = isOwn(item) ? {} : { touched: true, z: top + index };
      return [id, { ...item, ...claimed, ...edit(item, index) }];
    });
    return { elements: Object.fromEntries(records) };
  }

  /** A `z` above all others. */
  get top() {
    return Math.max(0, ...[...this.items.values()].map((item) => item.z)) + 1;
  }

  /** @param {Change | null} change Shown, but neither logged nor kept. */
  preview(change) {
    this.view.preview(change && ((state) => applied(state, settled(state, change, this.config))));
  }

  /**
   * Make and log a change that can be undone.
   * @param {string} type
   * @param {Json} data
   * @param {Change} change
   * @param {string} [run] Changes in a row with the same run, like keystrokes, are undone together.
   */
  commit(type, data, change, run) {
    if (!this.history.commit(type, data, change, run)) this.log(type, data);
    this.preview(null);
  }

  /** @param {"undo" | "redo"} way */
  travel(way) {
    const change = this.history.travel(way);
    if (change) this.select(Object.keys(change.spaces ? {} : (change.elements ?? {})));
    this.notify();
  }

  /**
   * @param {string} type
   * @param {Json} data
   * @param {Change} change
   * @returns {Change | undefined} What takes it back, unless it changed nothing.
   */
  #apply(type, data, change) {
    const { state } = this.trial;
    const whole = settled(state, change, this.config);
    const patch = patchBetween(state, applied(state, whole));
    if (!patch || this.signal.aborted) return undefined;
    const collected = Object.keys(patch.elements ?? {}).filter(
      (id) => patch.elements[id]?.collected,
    );
    this.trial.emit(type, collected.length ? { ...data, collected } : data, patch);
    const { items } = this;
    this.selection = new Set([...this.selection].filter((id) => items.has(id)));
    if (this.link && !this.trial.state.links?.[this.link]) this.link = null;
    this.onchange();
    return inverse(state, whole);
  }
}
