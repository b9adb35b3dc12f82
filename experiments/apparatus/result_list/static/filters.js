/** The column of facets and years that narrow a list. */

import { html, svg } from "/static/runtime/dom.js";
import { formatNumber, gettext } from "/static/runtime/words.js";
import { capital } from "/static/search/vocabulary.js";

/** @import { Json } from "/static/runtime/apparatus.js" */

const PLURALS = { concept: "concepts", person: "people", venue: "venues" };

/**
 * @param {Json} view
 * @param {Json} results
 * @param {Json} words
 */
export function filters(view, results, words) {
  const groups = Object.entries(PLURALS).map(([type, plural]) =>
    facet(capital(words[plural]), type, results.facets[type], view.anchors),
  );
  return [...groups, years(view.years, results.years)].filter((group) => group !== null);
}

/**
 * @param {string} heading
 * @param {string} type
 * @param {Json[]} offers
 * @param {Json[]} anchors
 */
function facet(heading, type, offers, anchors) {
  if (!offers.length) return null;
  const labels = offers.map(({ id, name, count }) => {
    const checked = anchors.some((anchor) => anchor.type === type && anchor.id === id);
    return html(
      "label",
      { title: name },
      html("input", { type: "checkbox", name: type, value: id, checked, "data-key": `${type}-${id}` }),
      html("span", { class: "name", dir: "auto" }, name),
      html("span", { class: "count" }, formatNumber(count)),
    );
  });
  return html("fieldset", {}, html("legend", {}, heading), ...labels);
}

/**
 * @param {number[]} chosen
 * @param {[number, number][]} counts
 */
function years(chosen, counts) {
  if (!counts.length) return null;
  const [first, last] = [counts[0][0], counts[counts.length - 1][0]];
  const [from, to] = chosen.length ? chosen : [first, last];
  const most = Math.max(...counts.map(([, count]) => count));
  const bars = counts.map(([year, count]) => {
    const height = Math.max(0.04, count / most);
    const outside = year < from || year > to;
    return svg("rect", { class: outside && "outside", x: year - first + 0.08, y: 1 - height, width: 0.84, height });
  });
  const box = { viewBox: `0 0 ${last - first + 1} 1`, preserveAspectRatio: "none", "aria-hidden": "true" };
  const listed = [...new Set([from, to, ...counts.map(([year]) => year)])].sort((a, b) => a - b);
  /** @type {(name: string, label: string, value: number) => HTMLElement} */
  const choice = (name, label, value) =>
    html(
      "select",
      { name, "data-key": name, "aria-label": label },
      ...listed.map((year) => html("option", { selected: year === value }, String(year))),
    );
  return html(
    "fieldset",
    { class: "years" },
    html("legend", {}, gettext("Years")),
    svg("svg", box, ...bars),
    html("div", {}, choice("from", gettext("First year"), from), choice("to", gettext("Last year"), to)),
  );
}
