/** A clipping's metadata, and the controls for interest in it and in its terms. */

import { html } from "/static/runtime/dom.js";
import { asObject } from "/static/runtime/reading.js";
import { gettext } from "/static/runtime/words.js";

import { interestIn, setInterest } from "./commands.js";

/** @import { Editor } from "./editor.js" */
/** @import { Item } from "./scene.js" */

const LEVELS = /** @type {const} */ ([
  [-2, "− −", gettext("Far fewer")],
  [-1, "−", gettext("Fewer")],
  [0, "0", gettext("No preference")],
  [1, "+", gettext("More")],
  [2, "+ +", gettext("Far more")],
]);

/**
 * @param {Editor} editor
 * @param {Item} item
 * @param {() => void} openSource
 */
export function detailsOf(editor, item, openSource) {
  const read = html("button", { type: "button", class: "button" }, gettext("Read the page"));
  read.addEventListener("click", openSource);
  const asking = editor.config.interest && editor.trial.phase() === "collect";
  const terms = Object.entries(asObject(item.terms));
  const scales = asking
    ? [
        scale(editor, "clippings", item.clipping, gettext("Like this one")),
        ...terms.map(([stem, word]) => scale(editor, "terms", stem, gettext("“{word}”", { word }))),
      ]
    : [];
  const content = html(
    "div",
    {},
    html("p", { class: "site" }, item.site),
    item.caption && html("p", { dir: "auto" }, item.caption),
    item.credit && html("p", { class: "credit" }, gettext("Credit: {credit}", { credit: item.credit })),
    read,
    asking && html("h3", {}, gettext("Show me fewer or more")),
    ...scales.map(({ node }) => node),
  );
  const refresh = () => scales.forEach((one) => one.refresh());
  refresh();
  return { content, refresh };
}

/**
 * @param {Editor} editor
 * @param {"clippings" | "terms"} of
 * @param {string} key
 * @param {string} label
 */
function scale(editor, of, key, label) {
  const buttons = LEVELS.map(([level, sign, name]) => {
    const button = html("button", { type: "button", title: name, "aria-label": name }, sign);
    button.addEventListener("click", () => setInterest(editor, of, key, level));
    return button;
  });
  const attributes = { class: "interest", role: "group", "aria-label": label };
  const refresh = () => {
    const current = interestIn(editor, of, key);
    LEVELS.forEach(([level], n) =>
      buttons[n].setAttribute("aria-pressed", String(level === current)),
    );
  };
  return { node: html("div", attributes, html("span", {}, label), ...buttons), refresh };
}
