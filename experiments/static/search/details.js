/** All that is known of the resource that is open. */

import { html } from "../runtime/dom.js";
import { gettext } from "../runtime/words.js";
import { CROSS, facts, glyph, markSaved, saveButton } from "./row.js";
import { capital } from "./vocabulary.js";

/** @import { Json } from "../runtime/apparatus.js" */

/**
 * @param {string} heading
 * @param {"person" | "concept"} facet
 * @param {unknown} names
 */
function nameList(heading, facet, names) {
  if (!Array.isArray(names) || !names.length) return null;
  const items = names.map(({ id, name }) =>
    html("li", {}, html("button", { type: "button", "data-facet": facet, "data-id": id }, name)),
  );
  return html("div", {}, html("h3", {}, capital(heading)), html("ul", { class: "names" }, ...items));
}

/**
 * @param {Json} details
 * @param {Json} config
 */
function contents(details, { words, tray, exploring }) {
  const { title, abstract, url } = details;
  // In a study the link would lead a participant out of the task.
  const linked = exploring && /^https?:\/\//.test(url);
  const close = { type: "button", class: "close", "data-close": true, "aria-label": gettext("Close") };
  return [
    html("header", {}, html("h2", { dir: "auto" }, title), html("button", close, glyph(CROSS))),
    html("div", { class: "facts" }, html("p", {}, facts(details)), tray && saveButton(details, false)),
    html(
      "div",
      { class: "reading", tabindex: 0, role: "group", "aria-label": title },
      nameList(words.people, "person", details.people),
      html("p", { class: abstract ? "abstract" : "quiet", dir: "auto" }, abstract || gettext("There is no summary.")),
      nameList(words.concepts, "concept", details.concepts),
      linked && html("a", { href: url, target: "_blank", rel: "noreferrer" }, gettext("Open its page")),
    ),
  ];
}

/**
 * It is hidden while nothing is open.
 * @param {Json} config
 */
export function createDetails(config) {
  const element = html("div", { class: "resource-details", hidden: true });
  /** @type {Json | undefined} */
  let shown;
  /** @param {Json} state */
  const draw = ({ details, saved = {} }) => {
    if (details !== shown) {
      shown = details;
      element.hidden = !details;
      element.replaceChildren(...(details ? contents(details, config) : []));
    }
    const button = element.querySelector("[data-save]");
    if (button) markSaved(button, Boolean(saved[details.id]));
  };
  return { element, draw };
}
