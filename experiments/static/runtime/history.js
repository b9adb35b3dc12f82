/** Undo and redo. Both are logged as events of their own, so the log only ever grows. */

import { combined } from "./changes.js";

/** @import { Json } from "./apparatus.js" */
/** @import { Change } from "./changes.js" */

/**
 * Makes and logs a change, and returns what takes it back, unless it changed nothing.
 * @typedef {(type: string, data: Json, change: Change) => Change | undefined} Apply
 */

export class UndoHistory {
  /** @type {Change[]} */
  undo = [];
  /** @type {Change[]} */
  redo = [];
  /** @type {string | undefined} */
  #run;
  #apply;

  /** @param {Apply} apply */
  constructor(apply) {
    this.#apply = apply;
  }

  /**
   * Make a change that can be undone, and tell whether it changed anything.
   * @param {string} type
   * @param {Json} data
   * @param {Change} change
   * @param {string} [run] Changes in a row with the same run, like keystrokes, are undone together.
   */
  commit(type, data, change, run) {
    const back = this.#apply(type, data, change);
    if (!back) return false;
    const earlier = run && run === this.#run ? this.undo.pop() : undefined;
    this.undo.push(earlier ? combined(back, earlier) : back);
    [this.redo, this.#run] = [[], run];
    return true;
  }

  endRun() {
    this.#run = undefined;
  }

  /**
   * @param {"undo" | "redo"} way
   * @returns {Change | undefined} The change that was made. Those with no effect now are skipped.
   */
  travel(way) {
    const [from, to] = way === "undo" ? [this.undo, this.redo] : [this.redo, this.undo];
    this.endRun();
    for (let change = from.pop(); change; change = from.pop()) {
      const back = this.#apply(way, {}, change);
      if (!back) continue;
      to.push(back);
      return change;
    }
    return undefined;
  }
}
