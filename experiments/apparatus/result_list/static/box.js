/** The search box, with its suggestions and its word on a query that cannot be read. */

import { html } from "/static/runtime/dom.js";
import { setText } from "/static/runtime/redraw.js";
import { gettext } from "/static/runtime/words.js";
import { explain } from "/static/search/problems.js";
import { glyph } from "/static/search/row.js";
import { capital } from "/static/search/vocabulary.js";

/** @import { Json } from "/static/runtime/apparatus.js" */

const LENS = "M3 8.5a5.5 5.5 0 1 0 11 0 5.5 5.5 0 0 0-11 0m9.5 4L17 17";
let boxes = 0;

export class SearchBox {
  #id = `list-box-${++boxes}`;
  #words;
  /** @type {Json[] | undefined} */
  #suggested;
  problem = html("p", { class: "problem", role: "alert", id: `${this.#id}-problem` });
  options = html("ul", { role: "listbox", id: this.#id, "aria-label": gettext("Suggestions"), hidden: true });
  input = html("input", {
    type: "text",
    role: "combobox",
    dir: "auto",
    maxlength: 1000,
    autocomplete: "off",
    autocapitalize: "off",
    spellcheck: "false",
    enterkeyhint: "search",
    "aria-autocomplete": "list",
    "aria-controls": this.#id,
    "aria-describedby": this.problem.id,
  });
  element = html(
    "form",
    { role: "search" },
    html("div", { class: "box" }, glyph(LENS), this.input, this.options),
    html("button", { class: "button primary" }, gettext("Search")),
  );

  /** @param {Json} words */
  constructor(words) {
    this.#words = words;
    this.input.placeholder = gettext("Search {resources}, {people} and {concepts}", words);
    this.input.setAttribute("aria-label", this.input.placeholder);
  }

  /** @param {Json} state */
  draw({ typed = "", suggestions, highlight, problem }) {
    const { input, options } = this;
    if (input.value !== typed) input.value = typed;
    if (suggestions !== this.#suggested) {
      this.#suggested = suggestions;
      options.replaceChildren(...(this.#suggested ?? []).map((it, place) => this.#option(it, place)));
    }
    options.hidden = !options.children.length;
    input.setAttribute("aria-expanded", String(!options.hidden));
    [...options.children].forEach((it, place) => it.setAttribute("aria-selected", String(place === highlight)));
    if (options.children[highlight]) input.setAttribute("aria-activedescendant", `${this.#id}-${highlight}`);
    else input.removeAttribute("aria-activedescendant");
    const said = problem ? explain(problem) : "";
    setText(this.problem, said);
    input.setAttribute("aria-invalid", String(Boolean(problem)));
  }

  /**
   * @param {Json} suggestion
   * @param {number} place
   */
  #option({ type, name, title, count, year }, place) {
    return html(
      "li",
      { role: "option", id: `${this.#id}-${place}`, "data-place": place },
      html("span", { class: "kind" }, capital(this.#words[type] ?? "")),
      html("span", { class: "name" }, name ?? title),
      html("span", { class: "count" }, String(count ?? year ?? "")),
    );
  }
}
