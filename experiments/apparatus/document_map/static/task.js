/** Puts the tools on a view. */

import { html } from "/static/runtime/dom.js";
import { tool } from "/static/runtime/icons.js";
import { REDO_KEYS, UNDO_KEYS } from "/static/runtime/keys.js";
import { setText } from "/static/runtime/redraw.js";
import { gettext, ngettext } from "/static/runtime/words.js";

import { dotKey, shortcuts } from "./brief.js";
import { CategoryList } from "./categories.js";
import { Cursor } from "./cursor.js";
import { attachKeyboard } from "./keyboard.js";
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
    { class: "side panel", "aria-label": gettext("Categories") },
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
      sorter.presses.cancel();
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
  const bar = html("progress", { max: total, "aria-label": gettext("Comments sorted") });
  const node = html("header", {}, title, tip, bar);
  view.watch(() => {
    const { left } = view.scene;
    const names = unnamed(view.scene).length;
    setText(title, left ? ngettext("{count} left to sort", "{count} left to sort", left) : gettext("All sorted"));
    const next = names ? ngettext("{count} to name", "{count} to name", names) : gettext("Finish when you are happy");
    setText(tip, left ? gettext("of {total}", { total }) : next);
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
  const undo = tool("undo", gettext("Undo"), () => sorter.travel("undo"), {
    key: UNDO_KEYS,
    worded: true,
  });
  const redo = tool("redo", gettext("Redo"), () => sorter.travel("redo"), {
    key: REDO_KEYS,
    worded: true,
  });
  sorter.onhistory = () => {
    undo.ariaDisabled = String(!sorter.history.undo.length);
    redo.ariaDisabled = String(!sorter.history.redo.length);
  };
  sorter.onhistory();
  const keys = tool("keys", gettext("Keys"), help, { key: "?", worded: true });
  return html("div", { class: "strip" }, dotKey(), status, undo, redo, keys);
}

function helpDialog() {
  const close = tool("close", gettext("Close"), () => dialog.close());
  const dialog = html(
    "dialog",
    { class: "card keys", "aria-label": gettext("Keys") },
    html("header", {}, html("h2", {}, gettext("Keys")), close),
    shortcuts(),
  );
  dialog.onkeydown = (event) => event.stopPropagation();
  return dialog;
}
