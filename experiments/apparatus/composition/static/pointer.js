/** Turns presses on the board into selections and drags. */

import { dataAt } from "/static/runtime/dom.js";
import { adds, hasTravelled } from "/static/runtime/presses.js";

import { connecting, dragging, lassoing, resizing, stretching } from "./gestures.js";
import { holds } from "./geometry.js";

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
    if (event.button !== 0 || onControl || editor.cancelGesture) return;
    // Writing ends first, so that the note is whole before anything else happens to it.
    view.board.focus({ preventScroll: true });
    const { begin, click } = pressed(editor, marks, event);
    if (begin) follow(editor, marks, event, begin, click);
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

/**
 * @param {Editor} editor
 * @param {Marks} marks
 * @param {PointerEvent} down
 * @param {() => Gesture} begin
 * @param {() => void} [click]
 */
function follow(editor, marks, down, begin, click) {
  const { view } = editor;
  const listening = new AbortController();
  /** @type {Gesture | undefined} */
  let gesture;
  const release = () => {
    listening.abort();
    editor.cancelGesture = null;
    marks.showGesture(null);
  };
  const cancel = () => {
    release();
    if (gesture) editor.log(`${gesture.name}_cancel`, gesture.data);
    editor.preview(null);
  };
  /** @param {PointerEvent} event */
  const move = (event) => {
    // The release can get lost, as when a menu opens over the page.
    if (!event.buttons) return drop(event);
    if (!gesture) {
      if (!hasTravelled(down, event)) return;
      gesture = begin();
      view.board.setPointerCapture(down.pointerId);
      marks.showGesture(gesture.name);
      editor.log(`${gesture.name}_start`, { ...gesture.data, ...rounded(view.pointAt(down)) });
    }
    const change = gesture.move(view.pointAt(event));
    if (change) editor.preview(change);
  };
  /** @param {PointerEvent} event */
  const drop = (event) => {
    const to = view.pointAt(event);
    const change = gesture && (gesture.drop ?? gesture.move)(to);
    release();
    if (gesture)
      editor.commit(`${gesture.name}_end`, { ...gesture.data, ...rounded(to) }, change ?? {});
    else click?.();
  };
  editor.cancelGesture = cancel;
  const listeners = { pointermove: move, pointerup: drop, pointercancel: cancel };
  for (const [type, listener] of Object.entries(listeners)) {
    /** @param {any} event */
    const mine = (event) => event.pointerId === down.pointerId && listener(event);
    document.addEventListener(type, mine, { signal: listening.signal });
  }
}
