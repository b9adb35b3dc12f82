/** Turns presses on the board into selections and drags. */

import { dataAt } from "/static/runtime/dom.js";
import { adds } from "/static/runtime/presses.js";

import { connecting, dragging, lassoing, resizing, stretching } from "./gestures.js";
import { holds } from "./geometry.js";

/** @import { Drag } from "/static/runtime/presses.js" */
/** @import { Editor } from "./editor.js" */
/** @import { Point } from "./geometry.js" */
/** @import { Gesture } from "./gestures.js" */
/** @import { Marks } from "./marks.js" */

/** @type {(point: Point) => Point} */
export const rounded = ({ x, y }) => ({ x: Math.round(x), y: Math.round(y) });

/**
 * @param {Editor} editor
 * @param {Marks} marks
 */
export function attachPointer(editor, marks) {
  const { view, signal } = editor;
  /** @param {PointerEvent} event */
  const press = (event) => {
    const onControl = /** @type {Element} */ (event.target).closest("button, textarea");
    if (event.button !== 0 || onControl || editor.presses.active) return;
    // Writing ends first, so that the note is whole before anything else happens to it.
    view.board.focus({ preventScroll: true });
    const { begin, click } = pressed(editor, marks, event);
    if (begin) editor.presses.follow(event, () => logged(editor, marks, event, begin()), click);
  };
  view.board.addEventListener("pointerdown", press, { signal });
}

/**
 * Select what was pressed, and say what a drag or a click from here does.
 * @param {Editor} editor
 * @param {Marks} marks
 * @param {PointerEvent} event
 * @returns {{begin?: () => Gesture, click?: () => void}}
 */
function pressed(editor, marks, event) {
  const from = editor.view.pointAt(event);
  const [handle, border, link, id] = ["handle", "border", "link", "element"].map((name) =>
    dataAt(event, name),
  );
  const adding = adds(event);
  if (handle === "line") return { begin: () => connecting(editor, marks) };
  if (handle) return { begin: () => resizing(editor, handle, from) };
  if (border) return { begin: () => stretching(editor, border, from) };
  if (!id) {
    if (link || !adding) editor.select([], link);
    return holds(editor.area, from) && !link ? { begin: () => lassoing(editor, marks, from) } : {};
  }
  const begin = () => dragging(editor, marks, from);
  const item = editor.items.get(id);
  if (!item) return {};
  if (!editor.selection.has(id)) {
    editor.select(
      adding && editor.canEdit(item) ? [...editor.editable.map(([other]) => other), id] : [id],
    );
    return { begin };
  }
  const dropped = editor.withGroups([id]);
  const others = [...editor.selection].filter((other) => !dropped.includes(other));
  return { begin, click: () => editor.select(adding ? others : [id]) };
}

/** @type {(editor: Editor, marks: Marks, down: PointerEvent, gesture: Gesture) => Drag} */
function logged(editor, marks, down, { name, data, move, drop = move }) {
  const { view } = editor;
  view.board.setPointerCapture(down.pointerId);
  marks.showGesture(name);
  editor.log(`${name}_start`, { ...data, ...rounded(view.pointAt(down)) });
  return {
    move(event) {
      const change = move(view.pointAt(event));
      if (change) editor.preview(change);
    },
    clear: () => marks.showGesture(null),
    drop(event) {
      const to = view.pointAt(event);
      editor.commit(`${name}_end`, { ...data, ...rounded(to) }, drop(to) ?? {});
    },
    cancel() {
      editor.log(`${name}_cancel`, data);
      editor.preview(null);
    },
  };
}
