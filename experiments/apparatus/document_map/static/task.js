/** Puts the tools on a view. */

import { html } from "/static/runtime/dom.js";
import { COMMAND, tool } from "/static/runtime/icons.js";

import { dotKey, shortcuts } from "./brief.js";
import { CategoryList } from "./categories.js";
import { Cursor } from "./cursor.js";
import { attachKeyboard } from "./keyboard.js";
import { setText } from "./nodes.js";
import { attachMap, attachReader } from "./pointer.js";
import { Sorter } from "./sorter.js";
import { missing, unnamed } from "./words.js";

/** @import { Controls, Json, Trial } from "/static/runtime/apparatus.js" */
/** @import { SortingView } from "./view.js" */

/** @type {(stage: HTMLElement, config: Json, view: SortingView, trial: Trial) => Controls} */
export function start(_stage, config, view, trial) {
  const sorter = new Sorter(trial, view);
  sorter.show();
  const cursor = new Cursor(view, config.side);
  const dialog = helpDialog();
  const help = () => {
    sorter.emit("help", {});
    dialog.showModal();
  };
  const { node: categories } = new CategoryList(sorter, () => cursor.goBack());
  const side = html(
    "section",
    { class: "side panel", "aria-label": "Categories" },
    progress(view),
    categories,
  );
  view.legend.replaceWith(side, footer(sorter, help), dialog);
  view.root.classList.replace("still", "live");
  attachMap(sorter, cursor);
  attachReader(sorter, cursor);
  attachKeyboard(sorter, cursor, help);
  // Deleting and undoing can remove whatever had the focus.
  view.watch(() => {
    if (document.activeElement === document.body) cursor.goBack();
  });
  cursor.toDot();

  return {
    obstacle: () => missing(view.scene),
    stop(reason) {
      sorter.cancelGesture?.();
      dialog.close();
      // The last state is the trial's picture, which should show the categories and no open comment.
      if (reason !== "superseded" && sorter.selected.length) {
        sorter.emit("select", { dots: [], by: "system" }, { selected: [] });
      }
      sorter.end();
      view.root.inert = true;
    },
  };
}

/** @type {(view: SortingView) => HTMLElement} */
function progress(view) {
  const total = view.dots.size;
  const [title, tip] = [html("h2", {}), html("p", { class: "tip" })];
  const bar = html("progress", { max: total, "aria-label": "Comments sorted" });
  const node = html("header", {}, title, tip, bar);
  view.watch(() => {
    const { left } = view.scene;
    const names = unnamed(view.scene).length;
    setText(title, left ? `${left} left to sort` : "All sorted");
    const next = names ? `${names} to name` : "Finish when you are happy";
    setText(tip, left ? `of ${total}` : next);
    bar.value = total - left;
    node.classList.toggle("done", !left && !names);
  });
  return node;
}

/** @type {(sorter: Sorter, help: () => void) => HTMLElement} */
function footer(sorter, help) {
  const status = html("p", { class: "status", role: "status" });
  // A new node each time, so that the same words are spoken and faded in again.
  sorter.say = (message) => status.replaceChildren(html("span", {}, message));
  const undo = tool("undo", "Undo", () => sorter.travel("undo"), {
    key: `${COMMAND} + Z`,
    worded: true,
  });
  const redo = tool("redo", "Redo", () => sorter.travel("redo"), {
    key: `${COMMAND} + Shift + Z`,
    worded: true,
  });
  sorter.onHistory = () => {
    undo.ariaDisabled = String(!sorter.history.undo.length);
    redo.ariaDisabled = String(!sorter.history.redo.length);
  };
  sorter.onHistory();
  const keys = tool("keys", "Keys", help, { key: "?", worded: true });
  return html("div", { class: "strip" }, dotKey(), status, undo, redo, keys);
}

function helpDialog() {
  const close = tool("close", "Close", () => dialog.close());
  const dialog = html(
    "dialog",
    { class: "card keys", "aria-label": "Keys" },
    html("header", {}, html("h2", {}, "Keys"), close),
    shortcuts(),
  );
  dialog.onkeydown = (event) => event.stopPropagation();
  return dialog;
}
