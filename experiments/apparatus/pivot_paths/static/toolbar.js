/** Back and Forward, the key to the shapes, the ordering and the way to what is saved. */

import { html } from "/static/runtime/dom.js";
import { asObject } from "/static/runtime/reading.js";
import { gettext } from "/static/runtime/words.js";

import { control } from "./elements.js";
import { glyph } from "./glyphs.js";

/** @import { Json } from "/static/runtime/apparatus.js" */

export class Toolbar {
  back = control({ class: "travel" }, gettext("Back"), glyph("back"));
  forward = control({ class: "travel" }, gettext("Forward"), glyph("forward"));
  order = html(
    "select",
    { "aria-label": gettext("Order") },
    html("option", { value: "recent" }, gettext("Most recent")),
    html("option", { value: "cited" }, gettext("Most cited")),
    html("option", { value: "cited_per_year" }, gettext("Most cited per year")),
    html("option", { value: "random" }, gettext("Random")),
  );
  #count = html("span");
  saved = html("button", { type: "button", class: "saved-toggle" }, glyph("bookmark"), this.#count);
  #omitted = { person: html("small"), concept: html("small") };
  #usualOrder;

  /**
   * @param {Json} config
   * @param {HTMLElement} search
   */
  constructor({ words, order: usual }, search) {
    this.#usualOrder = usual;
    /** @type {(type: string, name: string, note?: HTMLElement) => HTMLElement} */
    const shape = (type, name, note) => html("li", { "data-type": type }, glyph(type), name, note);
    const key = html(
      "ul",
      { class: "key" },
      shape("person", words.people, this.#omitted.person),
      shape("resource", words.resources),
      shape("concept", words.concepts, this.#omitted.concept),
    );
    const order = html("div", { class: "order" }, this.order, glyph("next"));
    const parts = [this.back, this.forward, search, key, order, this.saved];
    this.node = html("div", { class: "pivot-bar" }, ...parts);
  }

  /**
   * @param {Json} state
   * @param {Record<string, number>} omitted
   */
  draw(state, omitted) {
    this.back.ariaDisabled = String(!(state.at > 0));
    this.forward.ariaDisabled = String(!(state.at < state.last));
    this.order.value = state.awaited?.order ?? state.scene?.order ?? this.#usualOrder;
    const count = Object.keys(asObject(state.saved)).length;
    this.#count.textContent = gettext("Saved ({count})", { count });
    this.saved.ariaExpanded = String(state.tray === true);
    for (const [type, note] of Object.entries(this.#omitted)) {
      note.textContent = omitted[type] ? gettext("({count} not shown)", { count: omitted[type] }) : "";
    }
  }
}
