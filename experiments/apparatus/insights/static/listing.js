/** Insights in order: the table of section 5.4, and the plain list of cards. */

import { html } from "/static/runtime/dom.js";
import { clamp } from "/static/runtime/numbers.js";
import { asNumber, asObject, oneOf } from "/static/runtime/reading.js";
import { gettext, LOCALE } from "/static/runtime/words.js";

import { card } from "./cards.js";
import { glyph } from "./marks.js";
import { button, choice, empty, labelled, scroller, tick, words } from "./parts.js";
import { kindNames, moment, shortened } from "./words.js";

/** @import { Insight } from "./collection.js" */
/** @import { Scene } from "./scene.js" */

const COLUMNS = ["time", "type", "dimension", "item", "tag", "hypothesis", "author"];
const SCOPES = ["shown", "selected", "all"];
const PAGE = { table: 20, list: 30 };

/** @type {(insight: Insight, column: string) => string[]} */
const cell = (insight, column) =>
  column === "time"
    ? [insight.editable ? gettext("In this task") : moment(insight.at)]
    : insight.keywords.filter((it) => it.kind === column).map((it) => it.text);

/** @param {Scene} scene What is listed, in order, and the page of it that is open. */
export function listed(scene) {
  const { collection, selected, shown, state } = scene;
  const set = asObject(!scene.ownOnly && state.listing);
  const [by, scope, down] = [oneOf(set.by, COLUMNS), oneOf(set.scope, SCOPES), set.down === true];
  const all = scene.memo.of("listed", [shown, by, down, scope, scope === "selected" && selected], () => {
    const some =
      scope === "all" ? collection.insights : scope === "selected" ? collection.find(selected) : shown;
    const { compare } = new Intl.Collator(LOCALE, { numeric: true });
    const keyed = some.map((it) => ({ it, key: by === "time" ? "" : cell(it, by).join(" ") }));
    const order = (/** @type {(typeof keyed)[0]} */ a, /** @type {(typeof keyed)[0]} */ b) =>
      Number(!a.key) - Number(!b.key) || (down ? -1 : 1) * (compare(a.key, b.key) || a.it.index - b.it.index);
    return keyed.sort(order).map(({ it }) => it);
  });
  const size = scene.full ? PAGE.table : PAGE.list;
  const pages = Math.ceil(all.length / size);
  const page = clamp(Math.floor(asNumber(set.page, 0)), 0, pages - 1);
  return {
    all,
    by,
    down,
    scope,
    page,
    pages,
    first: page * size,
    open: all.slice(page * size, (page + 1) * size),
  };
}

/** @param {ReturnType<typeof listed>} listing */
function pager({ all, page, pages, first, open }) {
  const range = { first: open.length ? first + 1 : 0, last: first + open.length, count: all.length };
  return html(
    "div",
    { class: "pager" },
    html("span", { role: "status" }, gettext("{first} to {last} of {count}", range)),
    button("page", page - 1, { class: "small", "aria-disabled": String(page <= 0) }, gettext("Previous")),
    button("page", page + 1, { class: "small", "aria-disabled": String(page >= pages - 1) }, gettext("Next")),
  );
}

/** @param {ReturnType<typeof listed>} listing Both reviews have it, or citing many would cost one more. */
const selectAll = ({ all }) =>
  button("selectListed", null, { class: "small" }, gettext("Select all {count}", { count: all.length }));

/** @param {Scene} scene */
export function insightTable(scene) {
  const listing = listed(scene);
  /** @type {Record<string, string>} */
  const names = { ...kindNames(), time: gettext("Time"), type: gettext("Type"), author: gettext("Author") };
  const columns = [...COLUMNS.slice(1), "time"];
  const heads = columns.map((column) => {
    const sort = column === listing.by ? (listing.down ? "descending" : "ascending") : null;
    return html(
      "th",
      { scope: "col", class: column, "aria-sort": sort },
      button("sort", column, {}, names[column]),
    );
  });
  const rows = listing.open.map((it) => {
    const chosen = scene.selected.has(it.id);
    const cells = columns.slice(1).map((column) => {
      const texts = cell(it, column);
      const shown =
        column === "dimension"
          ? texts.map((text) => shortened(text, Math.max(16, 34 / texts.length)))
          : texts.slice(0, 8);
      return html(
        "td",
        {},
        column === "item" && texts.length > 2 && html("span", { class: "count" }, String(texts.length)),
        words(shown.join(", ")),
      );
    });
    const first = html(
      "th",
      { scope: "row" },
      tick("toggle", it.id, chosen, glyph(scene, it.type), words(it.label)),
    );
    return html("tr", { class: chosen ? "chosen" : null, "data-insight": it.id }, first, ...cells);
  });
  /** @type {[string, string][]} */
  const scopes = [
    ["shown", gettext("Those that are shown")],
    ["selected", gettext("The selection")],
    ["all", gettext("All insights")],
  ];
  return [
    html(
      "div",
      { class: "toolbar" },
      labelled(gettext("List"), choice("scope", scopes, listing.scope)),
      selectAll(listing),
      pager(listing),
    ),
    html("table", {}, html("thead", {}, html("tr", {}, ...heads)), html("tbody", {}, ...rows)),
  ];
}

/** @param {Scene} scene */
export function insightList(scene) {
  const listing = listed(scene);
  /** @type {[string, string][]} */
  const orders = [
    ["", gettext("Oldest first")],
    ["down", gettext("Newest first")],
  ];
  const cards = listing.open.map((it) => card(scene, it, { selectable: true }));
  return [
    html(
      "div",
      { class: "toolbar" },
      labelled(gettext("Order"), choice("order", orders, listing.down ? "down" : "")),
      selectAll(listing),
      pager(listing),
    ),
    cards.length
      ? scroller("list", gettext("Insights"), html("div", { class: "columns" }, ...cards))
      : empty(gettext("No insight matches.")),
  ];
}
