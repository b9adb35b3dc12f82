/** What participants are told before the clock starts. */

import { html } from "/static/runtime/dom.js";
import { gettext } from "/static/runtime/words.js";

import { glyph } from "./glyphs.js";

/** @import { Json } from "/static/runtime/apparatus.js" */

/** @type {(config: Json) => HTMLElement} */
export function brief({ words }) {
  /** @type {(icon: string, text: string) => HTMLElement} */
  const step = (icon, text) => html("li", { "data-type": icon }, glyph(icon), text);
  return html(
    "div",
    { class: "pivot-brief" },
    html(
      "p",
      {},
      gettext(
        "You will see {resources} across the middle, their {people} above and their {concepts} below. Point at anything to see what it is connected to.",
        words,
      ),
    ),
    html(
      "ul",
      {},
      step("search", gettext("Search for a name or a title to begin.")),
      step("person", gettext("Click any name or title to move there. This does not narrow what you see: it starts a new view.")),
      step("resource", gettext("Click an icon to read the details.")),
      step("forward", gettext("Click the arrow beside a name to compare it with the one you are at.")),
      step("bookmark", gettext("Click a bookmark to save. What is saved at the end is your answer.")),
      step("back", gettext("Back, here or in your browser, undoes a move.")),
    ),
    html(
      "p",
      { class: "quiet" },
      gettext("The keyboard works too: arrow keys move about, Enter goes there, Tab reaches the icon and the bookmark, and / searches."),
    ),
  );
}
