/** Writing a note. Every keystroke is a patch, so a draft outlives a reload or the deadline. */

import { html } from "/static/runtime/dom.js";
import { gettext } from "/static/runtime/words.js";

import { position } from "./geometry.js";
import { reflowed } from "./shaping.js";
import { naturalWidth, setType, sizeOf } from "./type.js";

/** @import { Editor } from "./editor.js" */
/** @import { Point } from "./geometry.js" */
/** @import { Item } from "./scene.js" */

const LONGEST_NOTE = 2000;
const PLACEHOLDER = gettext("Your idea…");

export class Writer {
  /** @type {{id: string, note: Item, field: HTMLTextAreaElement} | null} */
  #draft = null;

  /** @param {Editor} editor */
  constructor(editor) {
    this.editor = editor;
  }

  /** @param {Point} point Where its first line begins. */
  create({ x, y }) {
    this.finish();
    const place = { x: Math.round(x) - 8, y: Math.round(y) - 18, width: 1, height: 1 };
    this.editor.select([]);
    this.#open(this.editor.newId("a"), {
      kind: "annotation",
      text: "",
      z: this.editor.top,
      ...place,
    });
  }

  /** @param {string} id */
  edit(id) {
    this.finish();
    const note = this.editor.items.get(id);
    if (note?.kind === "annotation") this.#open(id, note);
  }

  /** @param {boolean} [timedOut] */
  finish(timedOut = false) {
    if (!this.#draft) return;
    const { editor } = this;
    const { id, field } = this.#draft;
    this.#draft = null;
    const focused = document.activeElement === field;
    field.remove();
    editor.view.board.classList.remove("writing");
    if (focused) editor.view.board.focus({ preventScroll: true });
    const note = editor.items.get(id);
    if (timedOut && note) {
      const elements = { [id]: { ...note, timed_out: true } };
      editor.commit("edit_end", { element: id, timed_out: true }, { elements });
    } else {
      editor.log("edit_end", { element: id });
      if (note) editor.select([id]);
    }
  }

  /** @type {(id: string, note: Item) => void} */
  #open(id, note) {
    const { editor } = this;
    const field = html("textarea", {
      class: "composition-words annotation",
      "aria-label": gettext("Note"),
      placeholder: PLACEHOLDER,
      maxlength: LONGEST_NOTE,
      dir: "auto",
    });
    field.value = note.text;
    field.style.setProperty("--color", note.color ?? null);
    setType(field, sizeOf(note, editor.config), editor.config);
    position(field, note.text ? note : this.#shaped(note, ""));
    const run = `edit ${editor.trial.now()}`;
    field.addEventListener("input", () => {
      const shaped = this.#shaped(note, field.value);
      position(field, shaped);
      editor.commit(
        "edit",
        { element: id },
        { elements: { [id]: field.value.trim() ? shaped : null } },
        run,
      );
    });
    field.addEventListener("keydown", (event) => {
      const done =
        event.key === "Escape" || (event.key === "Enter" && (event.ctrlKey || event.metaKey));
      if (done && !event.isComposing) this.finish();
    });
    // A field that only lost the window's focus is still being written in.
    field.addEventListener("blur", () => document.activeElement !== field && this.finish());
    this.#draft = { id, note, field };
    editor.log("edit_start", { element: id });
    editor.view.board.classList.add("writing");
    editor.view.board.append(field);
    field.focus({ preventScroll: true });
  }

  /** @type {(note: Item, text: string) => Item} It grows with its text, unless its width was set by hand. */
  #shaped(note, text) {
    const sample = { ...note, text: text || PLACEHOLDER };
    const width = note.wrapped ? note.width : naturalWidth(sample, this.editor.config);
    return reflowed(this.editor, note, { text, width });
  }
}
