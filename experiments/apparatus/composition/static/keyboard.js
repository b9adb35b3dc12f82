/** The keys. `brief.js` lists them for participants. */

import { ARROWS } from "/static/runtime/arrows.js";
import { keyOf } from "/static/runtime/keys.js";
import * as commands from "./commands.js";
import { isOwn } from "./scene.js";

/** @import { Editor } from "./editor.js" */
/** @import { Panels } from "./panels.js" */
/** @import { BoardView } from "./view.js" */
/** @typedef {{write: () => void, edit: (id: string) => void}} Writing */

const STEP = { near: 4, far: 40 };
const GROWTH = 1.1;
const SHEET_STEP = 24;

/** Steps through what a view shows: the stream's newest first, then the participant's own. */
class Cursor {
  /** @type {string | undefined} */
  #at;
  /** @type {string[]} */
  #kept = [];

  /**
   * @param {Editor} editor
   * @param {BoardView} view
   */
  constructor(editor, view) {
    this.editor = editor;
    this.view = view;
  }

  /** @param {1 | -1} step */
  go(step) {
    const { editor, view } = this;
    if (!editor.selection.has(this.#at ?? ""))
      [this.#at, this.#kept] = [[...editor.selection][0], []];
    const current = editor.items.get(this.#at ?? "");
    const entries = [...editor.items].filter(([, item]) => view.shows(item)).reverse();
    // A group is one stop.
    const stops = entries.filter(
      ([, item], index) =>
        !item.group || entries.findIndex(([, it]) => it.group === item.group) === index,
    );
    /** @type {(entry: (typeof stops)[number]) => number} */
    const rank = ([, item]) => Number(item.collected === true || item.kind === "annotation");
    stops.sort((a, b) => rank(a) - rank(b));
    const index = stops.findIndex(
      ([id, item]) => id === this.#at || (item.group && item.group === current?.group),
    );
    this.#at = stops.at(index < 0 ? Math.min(step, 0) : (index + step) % stops.length)?.[0];
    if (this.#at) editor.select([...this.#kept, this.#at]);
  }

  keep() {
    this.#kept = commands.idsOf(this.editor.editable);
    if (!this.editor.selection.has(this.#at ?? "")) this.#at = this.#kept[0];
  }
}

/**
 * @param {Editor} editor
 * @param {BoardView} view
 * @param {Panels} panels
 * @param {Writing | null} writing Null in a window without authoring.
 */
export function attachKeyboard(editor, view, panels, writing) {
  const cursor = new Cursor(editor, view);
  /** @type {(action: (id: string) => void) => void} */
  const onSingle = (action) => {
    if (editor.selection.size === 1) action([...editor.selection][0]);
  };
  /** @type {Record<string, () => void>} */
  const looking = {
    n: () => cursor.go(1),
    p: () => cursor.go(-1),
    i: () => onSingle((id) => panels.details(id)),
    o: () => onSingle((id) => panels.source(id)),
    "?": () => panels.help(),
    enter: () => commands.collect(editor) || onSingle((id) => writing?.edit(id)),
    escape: () => panels.close() || editor.select([]),
  };

  /** @param {KeyboardEvent} event */
  const press = (event) => {
    const target = /** @type {HTMLElement} */ (event.target);
    const onBoard = target === view.board || target === target.ownerDocument.body;
    if (event.altKey || target.closest("textarea") || !(onBoard || view.root.contains(target)))
      return;
    const key = keyOf(event);
    if (editor.presses.active) {
      if (key === "escape") editor.presses.cancel();
      return;
    }
    // Buttons, sliders and panels that scroll have their own use for these.
    if (!onBoard && (event.key in ARROWS || key === "enter" || key === " ")) return;
    const keys =
      event.ctrlKey || event.metaKey
        ? writing && chords(editor, event.shiftKey)
        : { ...looking, ...(writing && authoring(editor, cursor, writing, event.shiftKey)) };
    const action = keys?.[key];
    if (!action) return;
    event.preventDefault();
    action();
  };
  view.root.ownerDocument.addEventListener("keydown", press, { signal: editor.signal });
}

/** @type {(editor: Editor, cursor: Cursor, writing: Writing, shift: boolean) => Record<string, () => void>} */
function authoring(editor, cursor, writing, shift) {
  const step = shift ? STEP.far : STEP.near;
  const arrows = Object.entries(ARROWS).map(([key, { x, y }]) => [
    key.toLowerCase(),
    () => commands.nudge(editor, { x: x * step, y: y * step }),
  ]);
  return {
    ...Object.fromEntries(arrows),
    " ": () => cursor.keep(),
    t: writing.write,
    "+": () => commands.scale(editor, GROWTH),
    "=": () => commands.scale(editor, GROWTH),
    "-": () => commands.scale(editor, 1 / GROWTH),
    f: () => commands.stack(editor, "front"),
    b: () => commands.stack(editor, "back"),
    g: () => commands.toggleGroup(editor),
    c: () => commands.toggleConnection(editor),
    s: () => commands.growSheet(editor, shift ? -SHEET_STEP : SHEET_STEP),
    delete: () => commands.remove(editor),
    backspace: () => commands.remove(editor),
  };
}

/** @type {(editor: Editor, shift: boolean) => Record<string, () => void>} With Ctrl or Command. */
const chords = (editor, shift) => ({
  z: () => editor.travel(shift ? "redo" : "undo"),
  y: () => editor.travel("redo"),
  g: () => commands.toggleGroup(editor),
  a: () => editor.select(commands.idsOf([...editor.items].filter(([, item]) => isOwn(item)))),
});
