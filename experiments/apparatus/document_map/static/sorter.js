/** What a participant can do, as events. Pointer, keys and buttons all come through here. */

import { applied, inverse, patchBetween } from "/static/runtime/changes.js";
import { UndoHistory } from "/static/runtime/history.js";
import { Presses } from "/static/runtime/presses.js";
import { gettext, ngettext } from "/static/runtime/words.js";

import { COLORS } from "./marks.js";
import { missing, remaining, titleOf } from "./words.js";

/** @import { Json, Trial } from "/static/runtime/apparatus.js" */
/** @import { Change } from "/static/runtime/changes.js" */
/** @import { Category } from "./scene.js" */
/** @import { SortingView } from "./view.js" */

/** @type {(dots: string[], value: unknown) => Json} */
const each = (dots, value) => Object.fromEntries(dots.map((dot) => [dot, value]));

export class Sorter {
  history = new UndoHistory((type, data, change) => this.#apply(type, data, change));
  /** @type {(message: string) => void} Tells the participant what happened. */
  say = () => {};
  /** Called when the history has changed. */
  onhistory = () => {};
  /** @type {(category: string) => void} Called with a new category, which wants a name. */
  onmade = () => {};
  presses = new Presses();
  #ending = new AbortController();
  /** Aborts when the task takes no more input. */
  signal = this.#ending.signal;

  /**
   * @param {Trial} trial
   * @param {SortingView} view
   */
  constructor(trial, view) {
    this.trial = trial;
    this.view = view;
  }

  get scene() {
    return this.view.scene;
  }

  get selected() {
    return [...this.scene.selected];
  }

  /** What a new category takes: a selection lingers after sorting, and must not be moved again. */
  get loose() {
    return this.selected.filter((dot) => !this.scene.assigned.has(dot));
  }

  /** What is sorted at one go. Those that were picked out singly stay put while others are loose. */
  get batch() {
    return this.loose.length ? this.loose : this.selected;
  }

  /** @param {string | undefined} id */
  category(id) {
    return this.scene.categories.find((category) => category.id === id);
  }

  end() {
    this.#ending.abort();
  }

  /** @type {Trial["emit"]} */
  emit(type, data, patch) {
    if (!this.signal.aborted) this.trial.emit(type, data, patch);
  }

  /** Log the positions, once, as the record of what this participant saw. */
  show() {
    if (this.trial.state.display) return;
    const places = [...this.view.dots].map(([id, { x, y }]) => [id, { x, y }]);
    this.emit("show", { by: "system" }, { display: Object.fromEntries(places) });
  }

  /**
   * @param {string[]} ids
   * @param {"click" | "rectangle" | "keyboard" | "category"} how
   */
  select(ids, how) {
    const dots = [...new Set(ids)];
    if (JSON.stringify(dots) === JSON.stringify(this.selected)) return;
    this.emit("select", { dots, how }, { selected: dots });
    this.noteRead();
    this.say("");
  }

  /** @type {(dot: string, how: "click" | "keyboard") => void} */
  toggle(dot, how) {
    const others = this.selected.filter((id) => id !== dot);
    this.select(this.scene.selected.has(dot) ? others : [...others, dot], how);
  }

  noteRead() {
    const dots = this.view.reader.shown.filter((dot) => !this.scene.read.has(dot));
    if (dots.length) this.emit("read", { dots }, { read: each(dots, true) });
  }

  /** @param {string[]} dots These go into it. */
  make(dots) {
    const { categories } = this.scene;
    // The trial's time keeps ids apart from deleted ones, even across reloads.
    let [number, order] = [Math.round(this.trial.now()), 1];
    while (this.category(`k${number}`)) number += 1;
    while (categories.some((it) => it.order === order)) order += 1;
    /** @type {(color: string) => number} */
    const uses = (color) => categories.filter((it) => it.color === color).length;
    const [color] = [...COLORS.keys()].sort((a, b) => uses(a) - uses(b));
    const category = `k${number}`;
    const change = { categories: { [category]: { name: "", color, order } } };
    this.#commit("make_category", { category }, change, `make ${category}`);
    const assigned = each(dots, category);
    this.#commit("assign", { dots, category }, { assigned }, `make ${category}`);
    this.say(
      dots.length
        ? ngettext("New category with {count} comment. Type its name.", "New category with {count} comments. Type its name.", dots.length)
        : gettext("New category. Type its name."),
    );
    this.onmade(category);
  }

  /** @type {(category: Category, name: string) => void} Each keystroke, so no draft is ever lost. */
  rename({ id, color, order }, name) {
    const change = { categories: { [id]: { name, color, order } } };
    this.#commit("rename", { category: id }, change, `rename ${id}`);
  }

  /** @type {(category: Category, color: string) => void} */
  recolor({ id, name, order }, color) {
    this.#commit("recolor", { category: id }, { categories: { [id]: { name, color, order } } });
  }

  /** @param {Category} category */
  delete(category) {
    const { id, dots } = category;
    const change = { categories: { [id]: null }, assigned: each(dots, null) };
    this.#commit("delete_category", { category: id, dots }, change);
    const named = { category: titleOf(category) };
    this.say(
      dots.length
        ? ngettext(
            "Deleted {category} and freed its {count} comment. Undo brings it back.",
            "Deleted {category} and freed its {count} comments. Undo brings it back.",
            dots.length,
            named,
          )
        : gettext("Deleted {category}. Undo brings it back.", named),
    );
  }

  /** @type {(ids: string[], category: Category) => void} */
  assign(ids, category) {
    if (!ids.length) return this.say(gettext("First select a comment on the map."));
    const dots = ids.filter((dot) => this.scene.assigned.get(dot)?.id !== category.id);
    const named = { category: titleOf(category) };
    if (!dots.length) return this.say(gettext("Already in {category}.", named));
    const moved = dots.every((dot) => this.scene.assigned.has(dot));
    this.#commit("assign", { dots, category: category.id }, { assigned: each(dots, category.id) });
    const next = this.scene.left ? remaining(this.scene) : (missing(this.scene) ?? gettext("All sorted."));
    const done = moved
      ? ngettext("{count} comment moved to {category}.", "{count} comments moved to {category}.", dots.length, named)
      : ngettext("{count} comment put in {category}.", "{count} comments put in {category}.", dots.length, named);
    this.say(`${done} ${next}`);
  }

  /** @param {string[]} ids */
  unassign(ids) {
    const dots = ids.filter((dot) => this.scene.assigned.has(dot));
    if (!dots.length) return;
    this.#commit("unassign", { dots }, { assigned: each(dots, null) });
    const done = ngettext("Took out {count} comment.", "Took out {count} comments.", dots.length);
    this.say(`${done} ${remaining(this.scene)}`);
  }

  /** @param {"undo" | "redo"} way */
  travel(way) {
    const done = this.history.travel(way);
    this.onhistory();
    const [success, failure] =
      way === "undo" ? [gettext("Undone."), gettext("Nothing to undo.")] : [gettext("Redone."), gettext("Nothing to redo.")];
    this.say(done ? `${success} ${remaining(this.scene)}` : failure);
  }

  /** @type {(...change: Parameters<UndoHistory["commit"]>) => void} */
  #commit(type, data, change, run) {
    if (this.history.commit(type, data, change, run)) this.onhistory();
  }

  /** @type {(type: string, data: Json, change: Change) => Change | undefined} */
  #apply(type, data, change) {
    const { state } = this.trial;
    const patch = patchBetween(state, applied(state, change));
    if (!patch) return undefined;
    this.emit(type, data, patch);
    return inverse(state, change);
  }
}
