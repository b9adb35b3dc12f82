/** Puts the stream and the tools on a view. */

import { dataAt, html } from "/static/runtime/dom.js";
import { gettext } from "/static/runtime/words.js";

import { freePlace } from "./commands.js";
import { Editor } from "./editor.js";
import { holds } from "./geometry.js";
import { attachHover, offerEditing } from "./hover.js";
import { attachKeyboard } from "./keyboard.js";
import { Marks } from "./marks.js";
import { Panels } from "./panels.js";
import { attachPointer } from "./pointer.js";
import { Stream } from "./stream.js";
import { attachToolbar } from "./toolbar.js";
import { StreamWindow } from "./windows.js";
import { Writer } from "./writer.js";

/** @import { Controls, Json, Trial } from "/static/runtime/apparatus.js" */
/** @import { Writing } from "./keyboard.js" */
/** @import { BoardView } from "./view.js" */

const ROOM_FOR_A_NOTE = { x: 0, y: 0, width: 240, height: 60 };

/** @type {(stage: HTMLElement, config: Json, view: BoardView, trial: Trial) => Controls} */
export function start(_stage, config, view, trial) {
  const editor = new Editor(config, trial, view);
  const writer = new Writer(editor);
  const write = () => {
    const { x, y } = freePlace(editor, ROOM_FOR_A_NOTE);
    writer.create({ x: x + 8, y: y + 18 });
  };
  const { marks, panels } = equip(editor, view, { write, edit: (id) => writer.edit(id) });
  attachPointer(editor, marks);
  attachToolbar(editor, { write, help: () => panels.help() });
  writeOnDoubleClick(editor, writer);
  offerEditing(editor, (id) => writer.edit(id));
  const hint = [gettext("Drag clippings here."), html("br"), gettext("Double-click to write a note.")];
  view.coolNode.append(html("p", { class: "hint" }, ...hint));
  view.board.focus({ preventScroll: true });

  const apart = editor.separated && config.windows === "real";
  const other = apart ? new StreamWindow(editor, marks, (its) => equip(editor, its, null)) : null;
  /** @type {(id: string) => void} */
  const greet = (id) => (other?.view ?? view).figures.get(id)?.node.classList.add("arriving");
  const stream = new Stream(config, trial, (id) => editor.isHeld(id), greet);
  editor.onchange = () => stream.replan();

  return {
    enterPhase() {
      stream.stop();
      // The button that ended the phase has lost the focus.
      if (document.activeElement === document.body) view.board.focus({ preventScroll: true });
    },
    stop(reason) {
      stream.stop();
      editor.presses.cancel();
      writer.finish(reason === "timeout");
      panels.close();
      editor.end();
      view.root.inert = true;
    },
  };
}

/**
 * Add what every window has.
 * @param {Editor} editor
 * @param {BoardView} view
 * @param {Writing | null} writing
 */
function equip(editor, view, writing) {
  const [marks, panels] = [new Marks(editor, view), new Panels(editor, view)];
  attachHover(editor, view, panels);
  attachKeyboard(editor, view, panels, writing);
  /** @param {MouseEvent} event */
  const open = (event) => panels.source(dataAt(event, "element") ?? "");
  view.board.addEventListener("dblclick", open, { signal: editor.signal });
  return { marks, panels };
}

/** @type {(editor: Editor, writer: Writer) => void} */
function writeOnDoubleClick(editor, writer) {
  /** @param {MouseEvent} event */
  const write = (event) => {
    if (/** @type {Element} */ (event.target).closest("button, textarea, [data-handle]")) return;
    const [id, point] = [dataAt(event, "element"), editor.view.pointAt(event)];
    if (id) writer.edit(id);
    else if (holds(editor.area, point)) writer.create(point);
  };
  editor.view.board.addEventListener("dblclick", write, { signal: editor.signal });
}
