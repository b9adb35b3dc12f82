/** What participants are told, before the task and beside an empty list. */

import { html } from "/static/runtime/dom.js";
import { formatNumber, gettext } from "/static/runtime/words.js";

/** @import { Json } from "/static/runtime/apparatus.js" */

/** @param {Json} config */
export function brief({ words, size, tray }) {
  const steps = [
    gettext("Type words in the search box and press Enter, or choose a suggestion."),
    gettext("Narrow the results with the filters on the left. Back undoes a step."),
    gettext("Click a title to read more. Its {people} and {concepts} lead to other {resources}.", words),
    tray
      ? gettext("Click “Save” on the {resources} that you want to keep.", words)
      : gettext("Your answer is the whole list, on all of its pages. Submit it when it is right."),
  ];
  return html(
    "div",
    { class: "list-brief" },
    html("p", {}, gettext("You will search a collection of {size} {resources}.", { ...words, size: formatNumber(size) })),
    html("ol", {}, ...steps.map((step) => html("li", {}, step))),
    tips(words),
  );
}

/** @param {Json} words */
export function tips(words) {
  const rows = [
    [gettext("sun rain"), gettext("Both words, with any ending")],
    [gettext("sun OR rain"), gettext("Either word")],
    [gettext("sun NOT rain"), gettext("The first word without the second")],
    [gettext("(sun OR rain) AND wind"), gettext("Brackets make groups")],
    [gettext('"light rain"'), gettext("Exactly this phrase")],
    [gettext("sun*"), gettext("Any word that begins so")],
    [gettext("title:sun"), gettext("Only in titles; person: and concept: search {people} and {concepts}", words)],
  ];
  const entries = rows.flatMap(([query, meaning]) => [
    html("dt", {}, html("code", {}, query)),
    html("dd", {}, meaning),
  ]);
  return html("dl", { class: "search-tips" }, ...entries);
}
