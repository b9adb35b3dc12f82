/** Makes and logs a participant's changes. Those to the query can be undone. */

import { applied, inverse, patchBetween } from "/static/runtime/changes.js";
import { UndoHistory } from "/static/runtime/history.js";
import { editPatch } from "/static/search/actions.js";

import { Asker } from "./asking.js";

/** @import { Json, Trial } from "/static/runtime/apparatus.js" */
/** @import { Change } from "/static/runtime/changes.js" */
/** @import { Crystal } from "./algebra.js" */
/** @import { CrystalView } from "./view.js" */

/** What no longer applies once the query, or the open crystal, is another. */
const RESET = { page: null, menu: null };

export class Editor {
  history = new UndoHistory((type, data, change) => this.#apply(type, data, change));
  /** @type {string | undefined} The slider being moved. One movement is one edit. */
  #run;
  #continuing = false;

  /**
   * @param {Trial} trial
   * @param {CrystalView} view
   * @param {AbortSignal} signal
   */
  constructor(trial, view, signal) {
    this.trial = trial;
    this.view = view;
    this.asker = new Asker(trial, () => view.scene, signal);
  }

  get scene() {
    return this.view.scene;
  }

  /** @type {(type: string, data: Json, patch?: Json) => void} */
  emit(type, data, patch) {
    this.trial.emit(type, data, patch);
    this.asker.catchUp();
  }

  /** @type {(type: string, data: Json, change: Change, run?: string) => void} */
  commit(type, data, change, run) {
    const { open } = this.scene.query;
    this.#continuing = run !== undefined && run === this.#run;
    // With the open crystal in the change, undoing it shows where it was made.
    const located = { ...change, place: { open, ...change.place } };
    if (this.history.commit(type, { crystal: open, ...data }, located, run)) this.#run = run;
    this.#continuing = false;
    this.#showHistory();
  }

  /** @type {(type: string, data: Json, crystal: Crystal, run?: string) => void} */
  change(type, data, crystal, run) {
    if (JSON.stringify(crystal) === JSON.stringify(this.scene.crystal)) return this.closeMenu();
    this.commit(type, data, this.scene.query.replace(crystal), run);
  }

  endRun() {
    this.#run = undefined;
    this.history.endRun();
  }

  /** @param {"undo" | "redo"} way */
  travel(way) {
    this.endRun();
    this.history.travel(way);
    this.#showHistory();
  }

  /** @param {string} id */
  open(id) {
    this.endRun();
    const patch = { place: { open: id }, view: { ...RESET, hover: null }, ...this.#stopEditing() };
    this.emit("open_crystal", { crystal: id }, patch);
  }

  closeMenu() {
    if (this.scene.menu !== undefined) this.emit("menu", {}, { view: { menu: null } });
  }

  #stopEditing() {
    return this.scene.draft.editing ? { draft: null } : {};
  }

  #showHistory() {
    this.view.showHistory(this.history.undo.length > 0, this.history.redo.length > 0);
  }

  /** @type {(type: string, data: Json, change: Change) => Change | undefined} */
  #apply(type, data, change) {
    const { state } = this.trial;
    const patch = patchBetween(state, applied(state, change));
    if (!patch?.nodes) return undefined;
    const back = inverse(state, change);
    const edited = this.scene.draft.editing;
    const moved = patch.place || edited in patch.nodes;
    const edit = this.#continuing ? {} : editPatch(this.trial);
    this.emit(type, data, { ...patch, ...edit, ...(moved && this.#stopEditing()), view: RESET });
    return back;
  }
}
