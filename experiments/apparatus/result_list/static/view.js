/** Draws a state: the search box, the filters, one page of results, the details and the tray. */

import { html } from "/static/runtime/dom.js";
import { formatNumber, gettext, ngettext } from "/static/runtime/words.js";
import { createDetails } from "/static/search/details.js";
import { CROSS, glyph, markSaved, resourceRow } from "/static/search/row.js";
import { createTray } from "/static/search/tray.js";

import { capital } from "/static/search/vocabulary.js";
import { SearchBox } from "./box.js";
import { tips } from "./brief.js";
import { filters } from "./filters.js";

/** @import { Json } from "/static/runtime/apparatus.js" */

export const START = { anchors: [], years: [], order: "relevance", page: 0 };

/** @param {Json} view */
export const asks = ({ anchors, years }) => anchors.length + years.length > 0;

/**
 * @param {string} act
 * @param {...(Node | string)} children
 */
const control = (act, ...children) =>
  html("button", { type: "button", class: "button", "data-act": act }, ...children);

export class ListView {
  #config;
  #details;
  #tray;
  /** @type {Json | null | undefined} */
  #results = null;
  #filters = html("div", { class: "filters panel" });
  #chips = html("ul", { class: "chips", "aria-label": gettext("Filters in use") });
  #order = html("select", { name: "order" });
  #sorting = html("label", { class: "order" }, gettext("Sort by"), this.#order);
  #rows = html("div", { class: "rows" });
  #position = html("span");
  #previous = control("previous", gettext("Previous"));
  #next = control("next", gettext("Next"));
  #pager = html("div", { class: "pager" }, this.#previous, this.#position, this.#next);
  #back = control("back", glyph("M16 10H4m5-5-5 5 5 5"), gettext("Back"));
  #help = control("tips", gettext("Search tips"));
  #tips = html("div", { class: "tips card" });
  #linked = control("linked");
  #hint = html("p", { class: "hint" });
  count = html("h2", { tabindex: -1, "aria-live": "polite" });

  /**
   * @param {HTMLElement} stage
   * @param {Json} config
   */
  constructor(stage, config) {
    const { words } = (this.#config = config);
    this.box = new SearchBox(words);
    this.#details = createDetails(config);
    this.#tray = config.tray ? createTray(config) : null;
    this.#tips.append(tips(words));
    this.#hint.textContent = gettext("Click a title to read about it here.");
    const orders = { relevance: gettext("Best match"), recent: gettext("Newest"), cited: gettext("Most cited") };
    this.#order.append(...Object.entries(orders).map(([value, name]) => html("option", { value }, name)));
    const heading = html("div", { class: "heading" }, this.count, this.#chips, this.#sorting);
    this.element = html(
      "div",
      { class: "result-list" },
      html("div", { class: "top" }, html("div", {}, this.#back), this.box.element, html("div", {}, this.#help, this.#tips)),
      this.#filters,
      html("div", { class: "results panel" }, this.box.problem, heading, this.#rows, this.#pager),
      html(
        "div",
        { class: "side" },
        html("div", { class: "reader panel" }, this.#hint, this.#details.element, this.#linked),
        this.#tray && html("div", { class: "kept panel" }, this.#tray.element),
      ),
    );
    stage.replaceChildren(this.element);
  }

  /** @param {Json} state */
  draw(state) {
    const { view = START, results, details, saved = {}, at = 0 } = state;
    this.box.draw(state);
    if (results !== this.#results) this.#drawResults(view, (this.#results = results));
    for (const button of this.#rows.querySelectorAll("[data-save]")) {
      markSaved(button, Boolean(saved[button.getAttribute("data-save") ?? ""]));
    }
    for (const row of this.#rows.querySelectorAll("[data-resource]")) {
      row.setAttribute("aria-current", String(row.getAttribute("data-resource") === String(details?.id)));
    }
    this.#details.draw(state);
    this.#tray?.draw(state);
    this.#hint.hidden = Boolean(details);
    const links = details ? { cites: details.references, cited: details.citations } : null;
    this.#linked.hidden = !(links?.cites || links?.cited);
    if (links) this.#linked.textContent = gettext("List its references ({cites}) and citations ({cited})", links);
    this.#back.setAttribute("aria-disabled", String(at < 1));
    this.#tips.hidden = !state.tips;
    this.#help.setAttribute("aria-expanded", String(Boolean(state.tips)));
  }

  /**
   * @param {Json} view
   * @param {Json | undefined} results
   */
  #drawResults(view, results) {
    const { words, size, tray, page_size: pageSize } = this.#config;
    const focused = this.element.contains(document.activeElement) ? document.activeElement : null;
    const count = results?.count ?? 0;
    /** @type {Json[]} */
    const rows = results?.rows ?? [];
    const values = { ...words, number: formatNumber(asks(view) ? count : size) };
    this.count.textContent = asks(view)
      ? ngettext("{number} {resource}", "{number} {resources}", count, values)
      : gettext("Search {number} {resources}", values);
    this.#filters.replaceChildren(...(results ? filters(view, results, words) : []));
    this.#chips.replaceChildren(...chips(view, words));
    this.#order.value = view.order;
    this.#sorting.hidden = this.#pager.hidden = !count;
    const advice = asks(view)
      ? gettext("Nothing matches all of this. Use fewer words, join them with OR, or remove a filter.")
      : gettext("Type in the box above, or tick a filter on the left.");
    this.#rows.replaceChildren(
      rows.length
        ? html("ul", {}, ...rows.map((row) => resourceRow(row, tray ? { saved: false } : {})))
        : html("div", { class: "advice" }, html("p", {}, advice), tips(words)),
    );
    this.#rows.scrollTop = 0;
    const pages = Math.ceil(count / pageSize);
    this.#position.textContent = gettext("Page {page} of {pages}", { page: view.page + 1, pages: formatNumber(pages) });
    this.#previous.setAttribute("aria-disabled", String(view.page < 1));
    this.#next.setAttribute("aria-disabled", String(view.page + 1 >= pages));
    if (focused && !focused.isConnected) {
      const again = this.element.querySelector(`[data-key="${focused.getAttribute("data-key")}"]`);
      (again instanceof HTMLElement ? again : this.count).focus({ preventScroll: true });
    }
  }
}

/**
 * @param {Json} view
 * @param {Json} words
 */
function chips({ anchors, years }, words) {
  /** @type {(lift: string, kind: string, name: string) => HTMLElement} */
  const chip = (lift, kind, name) => {
    const label = gettext("Remove {kind}: {name}", { kind, name });
    const attributes = { type: "button", "data-lift": lift, "aria-label": label, title: name };
    const parts = [html("span", { class: "kind" }, kind), html("span", { class: "name" }, name)];
    return html("li", {}, html("button", attributes, ...parts, glyph(CROSS)));
  };
  /** @type {Json} */
  const kinds = { ...words, query: gettext("Search"), resource: gettext("Linked to") };
  return [
    ...anchors.map((/** @type {Json} */ it) => chip(keyOf(it), capital(kinds[it.type] ?? ""), it.name)),
    ...(years.length ? [chip("years", gettext("Years"), [...new Set(years)].join("–"))] : []),
  ];
}

/** @param {Json} anchor A view has at most one query. */
export const keyOf = ({ type, id }) => `${type}-${id ?? ""}`;
