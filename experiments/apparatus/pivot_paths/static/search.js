/** The search box, with suggestions grouped as the canvas is (Figure 9). */

import { html } from "/static/runtime/dom.js";
import { gettext, ngettext } from "/static/runtime/words.js";

import { entry } from "./elements.js";
import { glyph } from "./glyphs.js";
import { entityOf, records } from "./scene.js";

/** @import { Json } from "/static/runtime/apparatus.js" */

const GROUPS = { people: "person", resources: "resource", concepts: "concept" };

export class SearchBox {
  list = html("div", { class: "suggestions" });
  #status = html("p", { class: "visually-hidden", role: "status" });
  /** @type {unknown} */
  #drawn = null;
  #words;

  /** @param {Json} words */
  constructor(words) {
    this.#words = words;
    const hint = gettext("Search {people}, {resources} and {concepts}", words);
    const plain = { autocomplete: "off", spellcheck: "false", maxlength: 200, dir: "auto" };
    this.input = html("input", { type: "search", placeholder: hint, "aria-label": hint, ...plain });
    const parts = [glyph("search"), this.input, this.list, this.#status];
    this.node = html("div", { class: "pivot-search" }, ...parts);
  }

  /** @param {Json} state */
  draw({ typed = "", suggestions }) {
    if (this.input.value !== typed) this.input.value = typed;
    this.list.hidden = !suggestions;
    if (suggestions === this.#drawn) return;
    this.#drawn = suggestions;
    const groups = Object.entries(GROUPS).flatMap(([name, type]) => {
      const found = records(suggestions?.[name]);
      const entries = found.map((it) => entry(entityOf(it, type), it.count ?? it.year));
      const label = this.#words[name];
      const heading = html("p", { class: "heading", "aria-hidden": "true" }, label);
      return found.length ? html("div", { role: "group", "aria-label": label }, heading, ...entries) : [];
    });
    const nothing = gettext("Nothing matches. Try fewer letters or another word.");
    this.list.replaceChildren(...(groups.length ? groups : [html("p", { class: "quiet" }, nothing)]));
    const count = this.list.querySelectorAll(".entry").length;
    const found = count ? ngettext("{count} suggestion", "{count} suggestions", count) : nothing;
    this.#status.textContent = suggestions ? found : "";
  }
}
