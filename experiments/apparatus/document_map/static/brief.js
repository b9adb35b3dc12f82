/** What participants are told. It is the same for every display, and says nothing of the layout. */

import { instruction, shortcutList } from "/static/runtime/briefs.js";
import { html } from "/static/runtime/dom.js";
import { COMMAND, KEYS, UNDO_KEYS } from "/static/runtime/keys.js";
import { gettext } from "/static/runtime/words.js";

import { COLORS, tint } from "./marks.js";

/** @import { Json } from "/static/runtime/apparatus.js" */

/** @type {(config: Json) => HTMLElement} */
export function brief({ dots }) {
  return html(
    "div",
    { class: "sorting-brief" },
    html(
      "p",
      {},
      gettext(
        "You will see a map of {count} dots. Each dot is a comment. Put comments that belong together in the same category. You decide what the categories are, and how many.",
        { count: dots.length },
      ),
    ),
    dotKey(),
    html(
      "ol",
      {},
      instruction(gettext("Read."), gettext("Click a dot, or drag a box around several. Hold Shift to add more.")),
      instruction(gettext("Make categories."), gettext("Click “New category” and type a name. You can change it later.")),
      instruction(
        gettext("Sort."),
        gettext("Click “Put here” on a category, drag comments onto it, or press its number. The buttons under a comment sort just that one."),
      ),
      instruction(gettext("Finish."), gettext("You are done when every comment has a category and every category has a name.")),
    ),
    html(
      "p",
      { class: "quiet" },
      gettext("You can undo any change. The keyboard works too: arrow keys move between dots, and ? lists all the keys."),
    ),
  );
}

/** What the three kinds of dot mean. */
export function dotKey() {
  /** @type {(status: string, words: string, mark?: string) => HTMLElement} */
  const entry = (status, words, mark) =>
    html("li", {}, html("span", { class: "dot", "data-status": status }, mark), words);
  const entries = [
    entry("unread", gettext("Unread")),
    entry("read", gettext("Read")),
    entry("sorted", gettext("In category 1"), "1"),
  ];
  const node = html("ul", { class: "dot-key", "aria-hidden": "true" }, ...entries);
  tint(node, [...COLORS.keys()][0]);
  return node;
}

export function shortcuts() {
  /** @type {Record<string, [string[], string][]>} */
  const groups = {
    [gettext("On the map")]: [
      [["←", "↑", "→", "↓"], gettext("Read the next dot that way")],
      [[KEYS.enter], gettext("Read the nearest unsorted dot")],
      [[KEYS.pageUp, KEYS.pageDown], gettext("Go through all dots, top to bottom")],
      [[KEYS.shift], gettext("With any of those: add it to the selection")],
      [[gettext("{key} + arrow", { key: COMMAND })], gettext("Move without changing the selection")],
      [[KEYS.space], gettext("Add this dot, or drop it")],
      [[KEYS.escape], gettext("Select nothing")],
      [[KEYS.tab], gettext("Go to the reading pane, then the categories")],
    ],
    [gettext("In the reading pane")]: [
      [["↑", "↓"], gettext("Choose a comment, to sort it alone")],
      [[KEYS.space], gettext("Close this comment")],
      [[KEYS.escape], gettext("Go back to the map")],
    ],
    [gettext("Sorting")]: [
      [["1", "2", "…"], gettext("Put in the category with that number or letter")],
      [["N"], gettext("New category; type its name, then Enter")],
      [["0", KEYS.delete], gettext("Take out of its category")],
      [[UNDO_KEYS, `${COMMAND} + Y`], gettext("Undo, redo")],
    ],
  };
  const sections = Object.entries(groups).flatMap(([title, rows]) => [html("h3", {}, title), shortcutList(rows)]);
  return html("div", {}, ...sections);
}
