/** What participants are told. It is the same for every display, and says nothing of the layout. */

import { html } from "/static/runtime/dom.js";
import { COMMAND } from "/static/runtime/icons.js";

import { COLORS, tint } from "./marks.js";

/** @import { Json } from "/static/runtime/apparatus.js" */

/** @type {(config: Json) => HTMLElement} */
export function brief({ dots }) {
  /** @type {(name: string, text: string) => HTMLElement} */
  const step = (name, text) => html("li", {}, html("strong", {}, name), ` ${text}`);
  return html(
    "div",
    { class: "sorting-brief" },
    html(
      "p",
      {},
      `You will see a map of ${dots.length} dots. Each dot is a comment. Put comments that belong ` +
        "together in the same category. You decide what the categories are, and how many.",
    ),
    dotKey(),
    html(
      "ol",
      {},
      step("Read.", "Click a dot, or drag a box around several. Hold Shift to add more."),
      step("Make categories.", "Click “New category” and type a name. You can change it later."),
      step(
        "Sort.",
        "Click “Put here” on a category, drag comments onto it, or press its number. " +
          "The buttons under a comment sort just that one.",
      ),
      step("Finish", "when every comment has a category and every category has a name."),
    ),
    html(
      "p",
      { class: "quiet" },
      "You can undo any change. The keyboard works too: arrow keys move between dots, " +
        "and ? lists all the keys.",
    ),
  );
}

/** What the three kinds of dot mean. */
export function dotKey() {
  /** @type {(status: string, words: string, mark?: string) => HTMLElement} */
  const entry = (status, words, mark) =>
    html("li", {}, html("span", { class: "dot", "data-status": status }, mark), words);
  const entries = [
    entry("unread", "Unread"),
    entry("read", "Read"),
    entry("sorted", "In category 1", "1"),
  ];
  const node = html("ul", { class: "dot-key", "aria-hidden": "true" }, ...entries);
  tint(node, [...COLORS.keys()][0]);
  return node;
}

export function shortcuts() {
  /** @type {Record<string, [string[], string][]>} */
  const groups = {
    "On the map": [
      [["←", "↑", "→", "↓"], "Read the next dot that way"],
      [["Enter"], "Read the nearest unsorted dot"],
      [["Page Up", "Page Down"], "Go through all dots, top to bottom"],
      [["Shift"], "With any of those: add it to the selection"],
      [[`${COMMAND} + arrow`], "Move without changing the selection"],
      [["Space"], "Add this dot, or drop it"],
      [["Esc"], "Select nothing"],
      [["Tab"], "Go to the reading pane, then the categories"],
    ],
    "In the reading pane": [
      [["↑", "↓"], "Choose a comment, to sort it alone"],
      [["Space"], "Close this comment"],
      [["Esc"], "Go back to the map"],
    ],
    Sorting: [
      [["1", "2", "…"], "Put in the category with that number or letter"],
      [["N"], "New category; type its name, then Enter"],
      [["0", "Delete"], "Take out of its category"],
      [[`${COMMAND} + Z`, `${COMMAND} + Y`], "Undo, redo"],
    ],
  };
  const sections = Object.entries(groups).flatMap(([title, rows]) => [
    html("h3", {}, title),
    html(
      "dl",
      {},
      ...rows.flatMap(([keys, meaning]) => [
        html("dt", {}, ...keys.map((key) => html("kbd", {}, key))),
        html("dd", {}, meaning),
      ]),
    ),
  ]);
  return html("div", {}, ...sections);
}
