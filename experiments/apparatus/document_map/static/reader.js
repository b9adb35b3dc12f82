/** The reading pane: a card for each selected comment. */

import { html } from "/static/runtime/dom.js";
import { KEYS } from "/static/runtime/keys.js";
import { arrange, setText } from "/static/runtime/redraw.js";
import { gettext, ngettext, phrase } from "/static/runtime/words.js";

import { Card } from "./card.js";

/** @import { Dot, Scene } from "./scene.js" */

/** A card counts as shown when this much of it, or all of it, is in the pane. */
const SHOWN_PX = 48;

export class Reader {
  list = html("div", { class: "cards", tabindex: -1 });
  /** @type {Map<string, Card>} */
  cards = new Map();
  #title = html("h2", {});
  #tip = html("p", { class: "tip" });
  #empty = html(
    "div",
    { class: "empty" },
    html("p", {}, gettext("Click a dot to read its comment.")),
    html("p", {}, gettext("Drag a box around several to read them together.")),
    html("p", {}, ...phrase(gettext("Hold {key} to add more."), () => html("kbd", {}, KEYS.shift))),
  );
  node = html(
    "section",
    { class: "reader panel", "aria-label": gettext("Reading pane") },
    html("header", {}, this.#title, this.#tip),
    this.#empty,
    this.list,
  );

  /** @param {Map<string, Dot>} dots */
  constructor(dots) {
    this.dots = dots;
  }

  /** @param {Scene} scene */
  draw({ selected, assigned, categories }) {
    const ids = [...selected];
    const added = ids.filter((id) => !this.cards.has(id));
    const extended = ids.length - added.length === this.cards.size && this.cards.size > 0;
    const changed = added.length > 0 || ids.length !== this.cards.size;
    arrange(this.list, this.cards, ids, (id) => new Card(/** @type {Dot} */ (this.dots.get(id))));
    for (const [id, card] of this.cards) card.draw(assigned.get(id), categories);

    const open = ids.filter((id) => !assigned.has(id)).length;
    setText(this.#title, ids.length ? ngettext("{count} comment", "{count} comments", ids.length) : gettext("Reading pane"));
    const unsorted = open < ids.length ? ngettext("{count} not sorted", "{count} not sorted", open) : gettext("not sorted");
    setText(this.#tip, !ids.length ? "" : open ? unsorted : gettext("sorted"));
    this.#empty.hidden = ids.length > 0;
    this.node.classList.toggle("single", ids.length === 1);
    if (!changed || !added.length) return;
    this.list.scrollTop = extended ? (this.cards.get(added[0])?.node.offsetTop ?? 0) - 12 : 0;
  }

  /** The dots whose cards are scrolled into view. */
  get shown() {
    const [top, bottom] = [this.list.scrollTop, this.list.scrollTop + this.list.clientHeight];
    /** @type {(node: HTMLElement) => boolean} */
    const inView = ({ offsetTop, offsetHeight }) =>
      Math.min(offsetTop + offsetHeight, bottom) - Math.max(offsetTop, top) >=
      Math.min(SHOWN_PX, offsetHeight);
    return [...this.cards].filter(([, { node }]) => inView(node)).map(([id]) => id);
  }
}
