/** Logs what the pointer rests on, and offers a clipping's details or a note's editing. */

import { dataAt } from "/static/runtime/dom.js";
import { tool } from "/static/runtime/icons.js";
import { KEYS } from "/static/runtime/keys.js";
import { gettext } from "/static/runtime/words.js";

/** @import { Editor } from "./editor.js" */
/** @import { Rect } from "./geometry.js" */
/** @import { Panels } from "./panels.js" */
/** @import { BoardView } from "./view.js" */

// It sits on the top edge, clear of the words and of the corner's handle.
const BUTTON = { fromRight: 36, above: 16 };

/** @type {(button: HTMLElement, view: BoardView) => void} It is no tab stop, since it has a key. */
function mount(button, view) {
  button.classList.add("about");
  button.tabIndex = -1;
  view.board.append(button);
}

/** @type {(button: HTMLElement, view: BoardView, item: Rect) => void} */
function perch(button, view, item) {
  const y = Math.max(item.y - BUTTON.above, view.area.y);
  button.style.translate = `${item.x + item.width - BUTTON.fromRight}px ${y}px`;
}

/** @type {(editor: Editor, edit: (id: string) => void) => void} Not every tablet has a double click. */
export function offerEditing(editor, edit) {
  const { view } = editor;
  const button = tool("edit", gettext("Edit"), () => edit([...editor.selection][0]), { key: KEYS.enter });
  mount(button, view);
  editor.watch(() => {
    const [id, other] = editor.selection;
    const item = view.items.get(id);
    button.hidden = Boolean(other) || item?.kind !== "annotation";
    if (item) perch(button, view, item);
  });
}

/**
 * @param {Editor} editor
 * @param {BoardView} view
 * @param {Panels} panels
 */
export function attachHover(editor, view, panels) {
  /** @type {string | undefined} */
  let hovered;
  /** @type {string | undefined} */
  let offered;
  let since = 0;
  const button = tool("info", gettext("Details"), () => offered && panels.details(offered), { key: "I" });
  mount(button, view);

  const draw = () => {
    if (hovered && !view.items.has(hovered)) hover(undefined);
    // A finger cannot hover, so the selected clipping has the button too.
    offered = hovered ?? (editor.selection.size === 1 ? [...editor.selection][0] : undefined);
    const item = view.items.get(offered ?? "");
    button.hidden = !item || item.kind === "annotation" || !view.shows(item);
    if (item) perch(button, view, item);
  };
  /** @param {string | undefined} id */
  const hover = (id) => {
    if (id === hovered) return;
    const now = editor.trial.now();
    if (hovered) editor.log("unhover", { element: hovered, ms: Math.round(now - since) });
    view.figures.get(hovered ?? "")?.node.classList.remove("hovered");
    [hovered, since] = [id, now];
    editor.holding.set("hover", id ?? null);
    view.figures.get(id ?? "")?.node.classList.add("hovered");
    if (id) editor.log("hover", { element: id });
    draw();
  };
  /** @param {PointerEvent} event */
  const over = (event) => {
    const onButton = button.contains(/** @type {Node} */ (event.target));
    hover(onButton ? offered : dataAt(event, "element"));
  };
  const { signal } = editor;
  view.board.addEventListener("pointerover", over, { signal });
  view.board.addEventListener("pointerleave", () => hover(undefined), { signal });
  editor.watch(draw);
}
