/** The events as a list that follows the player. Only the rows in sight exist. */

import { html, part } from "/static/runtime/dom.js";
import { setText } from "/static/runtime/redraw.js";
import { stopwatch } from "/static/stopwatch.js";

import { kindOf } from "./kinds.js";
import { countWhile } from "./recording.js";

/** @import { Player } from "./player.js" */
/** @import { Event } from "./recording.js" */

const ROW_PIXELS = 28;
const LONGEST_DETAIL = 4000;

/** @type {Record<string, (event: Event) => boolean>} */
const FILTERS = {
  notable: (event) => kindOf(event) !== "background",
  participant: (event) => kindOf(event) === "participant",
  all: () => true,
};

export class EventList {
  /** @type {number[]} The places in the recording of the events that are listed. */
  #listed = [];
  #current = -1;
  #player;
  /** @type {HTMLElement} */
  #box = part("events");
  #rows = html("div", { role: "presentation" });
  /** @type {HTMLSelectElement} */
  #filter = part("filter");
  #types = new Set();

  /** @param {Player} player */
  constructor(player) {
    this.#player = player;
    this.#box.append(this.#rows);
    this.#box.onscroll = () => this.#drawRows();
    new ResizeObserver(() => this.#drawRows()).observe(this.#box);
    this.#filter.onchange = () => this.refill();
    // On the press, because a row may be drawn anew before the release.
    this.#box.onmousedown = ({ target }) => {
      const row = /** @type {Element} */ (target).closest("[aria-posinset]");
      if (row) player.stopAt(this.#listed[Number(row.ariaPosInSet) - 1]);
    };
    this.#box.onkeydown = (event) => {
      const by = { ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10 }[event.key];
      if (!by) return;
      event.preventDefault();
      this.step(by);
    };
  }

  /** Call it when the recording has grown. */
  refill() {
    const [{ events }, { value }] = [this.#player.recording, this.#filter];
    const wanted = FILTERS[value] ?? (({ type }) => `type:${type}` === value);
    this.#listed = [];
    events.forEach((event, index) => {
      if (wanted(event)) this.#listed.push(index);
      if (this.#types.has(event.type)) return;
      this.#types.add(event.type);
      part("types").append(html("option", { value: `type:${event.type}` }, event.type));
    });
    this.#rows.style.height = `${this.#listed.length * ROW_PIXELS}px`;
    setText(part("listed"), `${this.#listed.length} of ${events.length}`);
    this.follow();
    this.#drawRows();
  }

  /** @param {number} by So many listed events on, or back. */
  step(by) {
    const player = this.#player;
    const at = this.#listed[this.#current];
    const past = at < player.count - 1 || player.recording.events[at]?.at < player.time;
    const to = this.#current + by + (by < 0 && past ? 1 : 0);
    if (to < this.#listed.length) return player.stopAt(this.#listed[to] ?? -1);
    player.setMode("paused");
    player.seek(Infinity);
  }

  /** Mark the last listed event that has been played. */
  follow() {
    const current = countWhile(this.#listed, (index) => index < this.#player.count) - 1;
    const event = this.#player.recording.events[this.#listed[current]];
    if (current !== this.#current) {
      this.#current = current;
      const [top, { scrollTop, clientHeight }] = [current * ROW_PIXELS, this.#box];
      if (top < scrollTop || top + ROW_PIXELS > scrollTop + clientHeight) {
        this.#box.scrollTop = top - clientHeight / 2;
      }
      this.#drawRows();
    }
    if (event !== this.#detailed) setText(part("detail"), detail((this.#detailed = event)));
  }

  /** @type {Event | undefined | null} */
  #detailed = null;

  #drawRows() {
    const first = Math.max(Math.floor(this.#box.scrollTop / ROW_PIXELS) - 2, 0);
    const inSight = this.#listed.slice(first, first + this.#box.clientHeight / ROW_PIXELS + 5);
    this.#rows.style.paddingTop = `${first * ROW_PIXELS}px`;
    this.#rows.replaceChildren(...inSight.map((index, n) => this.#row(index, first + n)));
    const active = this.#rows.querySelector('[aria-selected="true"]');
    if (active) this.#box.setAttribute("aria-activedescendant", active.id);
    else this.#box.removeAttribute("aria-activedescendant");
  }

  /**
   * @param {number} index
   * @param {number} place
   */
  #row(index, place) {
    const event = this.#player.recording.events[index];
    const attributes = {
      id: `event-${index}`,
      role: "option",
      class: kindOf(event),
      "aria-selected": String(place === this.#current),
      "aria-posinset": place + 1,
      "aria-setsize": this.#listed.length,
    };
    return html(
      "div",
      attributes,
      html("time", {}, stopwatch(event.t, true)),
      html("b", {}, event.type),
      !event.folded && html("i", { class: "badge warn" }, "not counted"),
      html("span", {}, summary(event.data)),
    );
  }
}

/** @param {unknown} data */
function summary(data) {
  const entries = Object.entries(typeof data === "object" ? (data ?? {}) : { value: data });
  const parts = entries.slice(0, 4).map(([key, value]) => `${key} ${JSON.stringify(value)}`);
  return parts.join(", ").slice(0, 120);
}

/** @param {Event | undefined} event */
function detail(event) {
  if (!event) return "No event yet.";
  const { type, stream, seq, data, patch } = event;
  const lines = [`${type} (stream ${stream}, seq ${seq})`, `data  ${JSON.stringify(data)}`];
  const text = [...lines, ...(patch ? [`patch ${JSON.stringify(patch)}`] : [])].join("\n");
  return text.length > LONGEST_DETAIL ? `${text.slice(0, LONGEST_DETAIL)}…` : text;
}
