/** The toolbar under the board. */

import { html } from "/static/runtime/dom.js";
import { tool } from "/static/runtime/icons.js";
import { KEYS, REDO_KEYS, UNDO_KEYS } from "/static/runtime/keys.js";
import { gettext } from "/static/runtime/words.js";

import * as commands from "./commands.js";

/** @import { Editor } from "./editor.js" */
/** @import { Entries } from "./shaping.js" */
/** @typedef {(entries: Entries) => void} Refresh Brings a control up to date with the selection. */

// Okabe and Ito's, which stay apart under colour blindness.
const COLORS = new Map([
  [null, gettext("No colour")],
  ["#0072b2", gettext("Blue")],
  ["#009e73", gettext("Green")],
  ["#e69f00", gettext("Orange")],
  ["#d55e00", gettext("Red")],
  ["#cc79a7", gettext("Pink")],
  ["#6b7280", gettext("Grey")],
]);

/**
 * @param {Editor} editor
 * @param {{write: () => void, help: () => void}} actions
 */
export function attachToolbar(editor, { write, help }) {
  /** @type {Refresh[]} */
  const refreshes = [];
  /** @type {(button: HTMLButtonElement, usable: (entries: Entries) => unknown) => HTMLButtonElement} */
  const when = (button, usable) => {
    refreshes.push((entries) => (button.disabled = !usable(entries)));
    return button;
  };
  /** @type {(entries: Entries) => boolean} */
  const any = (entries) => entries.length > 0;
  /** @type {(entries: Entries) => boolean} */
  const anyText = (entries) => entries.some(([, item]) => item.kind !== "image");
  const worded = true;
  const sections = [
    [tool("note", gettext("Add note"), write, { key: "T", worded })],
    [
      when(
        tool("undo", gettext("Undo"), () => editor.travel("undo"), { key: UNDO_KEYS }),
        () => editor.history.undo.length,
      ),
      when(
        tool("redo", gettext("Redo"), () => editor.travel("redo"), { key: REDO_KEYS }),
        () => editor.history.redo.length,
      ),
    ],
    [groupTool(editor, refreshes), connectTool(editor, refreshes)],
    [
      when(
        tool("front", gettext("To front"), () => commands.stack(editor, "front"), { key: "F", worded }),
        any,
      ),
      when(
        tool("back", gettext("To back"), () => commands.stack(editor, "back"), { key: "B", worded }),
        any,
      ),
    ],
    swatches(editor, refreshes),
    [
      when(
        tool("smaller", gettext("Smaller type"), () => commands.stepType(editor, -1)),
        anyText,
      ),
      when(
        tool("larger", gettext("Larger type"), () => commands.stepType(editor, 1)),
        anyText,
      ),
    ],
    [opacitySlider(editor, refreshes)],
    [
      when(
        tool("delete", gettext("Delete"), () => commands.remove(editor), { key: KEYS.delete, worded }),
        (all) => any(all) || editor.link,
      ),
    ],
    [tool("keys", gettext("Shortcuts"), help, { key: "?", worded })],
  ];
  const bar = html(
    "div",
    { class: "toolbar", role: "group", "aria-label": gettext("Tools") },
    ...sections.map((controls) => html("div", {}, ...controls)),
  );
  keepFocusOnBoard(bar, editor.view.board);
  editor.view.caption.replaceWith(bar);
  editor.watch(() => {
    if (editor.view.board.dataset.gesture) return;
    const entries = editor.editable;
    const focused = document.activeElement;
    for (const refresh of refreshes) refresh(entries);
    if (bar.contains(focused) && focused?.matches(":disabled")) editor.view.board.focus({ preventScroll: true });
  });
}

/** @type {(bar: HTMLElement, board: HTMLElement) => void} After a click, keys still work the board. */
function keepFocusOnBoard(bar, board) {
  const focus = () => board.focus({ preventScroll: true });
  bar.addEventListener("mousedown", (event) => {
    if (event.target instanceof HTMLInputElement) return;
    event.preventDefault();
    focus();
  });
  bar.addEventListener("pointerup", focus);
}

/** @type {(button: HTMLButtonElement, label: string, key: string) => void} */
function relabel(button, label, key) {
  if (button.textContent === label) return;
  button.children[1].textContent = label;
  button.title = `${label} (${key})`;
}

/** @type {(editor: Editor, refreshes: Refresh[]) => HTMLElement} */
function groupTool(editor, refreshes) {
  const button = tool("group", gettext("Group"), () => commands.toggleGroup(editor), {
    key: "G",
    worded: true,
  });
  button.classList.add("group");
  refreshes.push((entries) => {
    const grouped = commands.isOneGroup(entries);
    button.disabled = entries.length < 2 && !grouped;
    relabel(button, grouped ? gettext("Ungroup") : gettext("Group"), "G");
  });
  return button;
}

/** @type {(editor: Editor, refreshes: Refresh[]) => HTMLElement} */
function connectTool(editor, refreshes) {
  const button = tool("connect", gettext("Connect"), () => commands.toggleConnection(editor), {
    key: "C",
    worded: true,
  });
  button.classList.add("connect");
  refreshes.push((entries) => {
    const usable = entries.length > 1 || editor.link !== null;
    const joined = usable && !commands.missingLinks(editor, entries).length;
    button.disabled = !usable;
    relabel(button, joined ? gettext("Disconnect") : gettext("Connect"), "C");
  });
  return button;
}

/** @type {(editor: Editor, refreshes: Refresh[]) => HTMLElement[]} */
const swatches = (editor, refreshes) =>
  [...COLORS].map(([color, name]) => {
    const button = html("button", {
      type: "button",
      class: "swatch",
      title: name,
      "aria-label": name,
    });
    button.style.setProperty("--color", color);
    button.classList.toggle("none", !color);
    button.addEventListener("click", () => commands.restyle(editor, { color }));
    refreshes.push((entries) => {
      button.disabled = !entries.length;
      const current =
        entries.length > 0 && entries.every(([, item]) => (item.color ?? null) === color);
      button.setAttribute("aria-pressed", String(current));
    });
    return button;
  });

/** @type {(editor: Editor, refreshes: Refresh[]) => HTMLElement} */
function opacitySlider(editor, refreshes) {
  const slider = html("input", { type: "range", min: 0.2, max: 1, step: 0.1 });
  slider.addEventListener("input", () =>
    commands.restyle(editor, { opacity: slider.valueAsNumber }, "opacity"),
  );
  refreshes.push((entries) => {
    slider.disabled = !entries.length;
    slider.valueAsNumber = entries[0]?.[1].opacity ?? 1;
  });
  return html("label", {}, gettext("Opacity"), slider);
}
