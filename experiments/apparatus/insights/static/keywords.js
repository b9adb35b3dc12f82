/** The keyword table: each keyword's count, colour and importance. */

import { html } from "/static/runtime/dom.js";
import { asText, oneOf } from "/static/runtime/reading.js";
import { gettext } from "/static/runtime/words.js";

import { KINDS, plain, tally } from "./collection.js";
import { swatch } from "./marks.js";
import { button, choice, empty, entry, scroller, words } from "./parts.js";
import { WEIGHED } from "./similarity.js";
import { kindNames, shortened } from "./words.js";

/** @import { Keyword } from "./collection.js" */
/** @import { Scene } from "./scene.js" */

const MOST_ROWS = 100;

/** @param {string[]} kinds */
export const kindOptions = (kinds) =>
  kinds.map((it) => /** @type {[string, string]} */ ([it, kindNames()[it]]));

/** @type {(scene: Scene, keyword: Keyword) => (HTMLElement | false)[]} */
export function keywordTools({ colors, importance }, keyword) {
  const { key, kind, text } = keyword;
  /** @type {[string, string][]} */
  const levels = [
    ["0", gettext("Ignore")],
    ["1", "× 1"],
    ["2", "× 2"],
    ["4", "× 4"],
    ["8", "× 8"],
  ];
  const color = gettext("Colour: {keyword}", { keyword: text });
  return [
    button(
      "color",
      key,
      { class: "icon", title: color, "aria-label": color, "aria-pressed": String(colors.has(keyword)) },
      swatch(colors.get(keyword)),
    ),
    WEIGHED.includes(kind) &&
      choice("importance", levels, String(importance.get(keyword) ?? 1), {
        "data-arg": key,
        "aria-label": gettext("Importance: {keyword}", { keyword: text }),
      }),
  ];
}

/** @param {Scene} scene */
export function keywordTable(scene) {
  const { state } = scene;
  const [kind, wanted] = [oneOf(state.kind, KINDS), plain(asText(state.sift))];
  const counts = tally(scene.shown, [kind]).filter((it) => plain(it.keyword.text).includes(wanted));
  const rows = counts
    .slice(0, MOST_ROWS)
    .map(({ keyword, count }) =>
      html(
        "li",
        {},
        button(
          "keyword",
          keyword.key,
          { class: "link grows", title: keyword.text },
          words(shortened(keyword.text, 48)),
        ),
        html("span", { class: "count" }, String(count)),
        ...keywordTools(scene, keyword),
      ),
    );
  return [
    html(
      "div",
      { class: "toolbar" },
      choice("kind", kindOptions(KINDS), kind, { "aria-label": gettext("Kind of keyword") }),
      entry("sift", asText(state.sift), {
        type: "search",
        maxlength: 100,
        placeholder: gettext("Find a keyword"),
        "aria-label": gettext("Find a keyword"),
      }),
    ),
    rows.length
      ? scroller(
          "keywords",
          gettext("Keywords"),
          html("ul", { class: "rows" }, ...rows),
          counts.length > MOST_ROWS &&
            html(
              "p",
              { class: "tip" },
              gettext("Type above to find the other {count}.", { count: counts.length - MOST_ROWS }),
            ),
        )
      : empty(gettext("There is no such keyword.")),
    html(
      "p",
      { class: "tip footnote" },
      gettext("A colour marks a keyword's insights. Importance pulls them together."),
    ),
  ];
}
