/** One comment in the reading pane, with a button for each category. */

import { html } from "/static/runtime/dom.js";
import { arrange, label, setText } from "/static/runtime/redraw.js";
import { gettext } from "/static/runtime/words.js";

import { badge, tint } from "./marks.js";
import { placed, titleOf } from "./words.js";

/** @import { Category, Dot } from "./scene.js" */

export class Card {
  #where = html("p", { class: "where" });
  #chips = html("div", { class: "chips" });
  /** @type {Map<string, Choice>} */
  #choices = new Map();
  /** @type {string | undefined} */
  #drawn;

  /** @param {Dot} dot */
  constructor({ id, text }) {
    const [close, make] = [
      chip("close", "×"),
      chip("make", html("span", { class: "mark" }, "+"), html("span", {}, gettext("New"))),
    ];
    label(close, gettext("Close this comment"));
    label(make, gettext("Put in a new category"));
    this.#chips.append(make);
    this.text = text;
    this.node = html(
      "article",
      { class: "comment", tabindex: -1, "data-comment": id },
      html("p", { class: "text", dir: "auto" }, text),
      html("div", { class: "choices-row" }, this.#chips, this.#where),
      close,
    );
  }

  /**
   * @param {Category | undefined} own
   * @param {Category[]} categories
   */
  draw(own, categories) {
    const ids = categories.map(({ id }) => id);
    arrange(this.#chips, this.#choices, ids, (id) => new Choice(id));
    for (const category of categories)
      this.#choices.get(category.id)?.draw(category, category === own);

    const look = own ? lookOf(own) : "";
    if (look === this.#drawn) return;
    this.#drawn = look;
    tint(this.node, own?.color);
    this.node.ariaLabel = placed(this.text, own);
    this.#where.replaceChildren(...(own ? [badge(own), html("bdi", {}, own.name)] : []));
  }
}

/** Puts the comment in one category, or takes it out. */
class Choice {
  #mark = html("span", { class: "mark" });
  #name = html("bdi");
  #drawn = "";
  node = chip("assign", this.#mark, this.#name);

  /** @param {string} id */
  constructor(id) {
    this.node.dataset.choice = id;
  }

  /**
   * @param {Category} category
   * @param {boolean} chosen
   */
  draw(category, chosen) {
    const look = `${chosen} ${lookOf(category)}`;
    if (look === this.#drawn) return;
    this.#drawn = look;
    this.node.dataset.action = chosen ? "unassign" : "assign";
    const named = { category: titleOf(category) };
    label(this.node, chosen ? gettext("Take out of {category}", named) : gettext("Put in {category}", named));
    tint(this.node, category.color);
    setText(this.#mark, category.mark);
    setText(this.#name, category.name.trim() || gettext("No name"));
  }
}

/** @type {(category: Category) => string} Every keystroke redraws, so what looks alike is skipped. */
const lookOf = ({ mark, color, name }) => `${mark} ${color} ${name}`;

/**
 * It is no tab stop: each has a key, and 45 cards would make hundreds of stops.
 * @param {string} action
 * @param {...(Node | string)} children
 */
function chip(action, ...children) {
  const attributes = { type: "button", class: "chip", tabindex: -1, "data-action": action };
  return html("button", attributes, ...children);
}
