/** The keys. Those that sort act on the card that has the focus, or else on the whole selection. */

import { ARROWS, towards } from "/static/runtime/arrows.js";
import { dataAt } from "/static/runtime/dom.js";
import { gettext } from "/static/runtime/words.js";

import { nearest } from "./geometry.js";

/** @import { Cursor } from "./cursor.js" */
/** @import { Dot } from "./scene.js" */
/** @import { Sorter } from "./sorter.js" */

/** @type {(ahead: number, aside: number) => number} Straying costs more than going ahead. */
const effort = (ahead, aside) => (ahead ** 2 + aside ** 2) / ahead;

/** @type {(event: KeyboardEvent) => boolean} */
const commands = (event) => event.ctrlKey || event.metaKey;

/** @type {(event: KeyboardEvent) => string} Read by position where the layout has no digit or Latin letter. */
function symbolOf({ key, code }) {
  const plain = key.length > 1 || /[a-z0-9?]/i.test(key);
  return (plain ? key : (/^(?:Digit|Key)(.)$/.exec(code)?.[1] ?? key)).toUpperCase();
}

/** @type {(sorter: Sorter, cursor: Cursor, help: () => void) => void} */
export function attachKeyboard(sorter, cursor, help) {
  /** @type {(event: KeyboardEvent) => boolean} Whether the key was ours. */
  const take = (event) => {
    if (event.isComposing || event.altKey) return false;
    if (travel(event, sorter)) return true;
    if (event.target instanceof HTMLInputElement) return false;
    if (event.key === "?") help();
    else if (event.key === "Escape") escape(event, sorter, cursor);
    else {
      const card = dataAt(event, "comment");
      const onMap = dataAt(event, "dot") || event.target === document.body;
      const moved = card
        ? inReader(event, sorter, cursor, card)
        : onMap && inMap(event, sorter, cursor);
      return moved || sort(event, sorter, cursor, card);
    }
    return true;
  };
  /** @param {KeyboardEvent} event */
  const listen = (event) => {
    if (take(event)) event.preventDefault();
  };
  document.addEventListener("keydown", listen, { signal: sorter.signal });
}

/** @type {(event: KeyboardEvent, sorter: Sorter) => boolean} */
function travel(event, sorter) {
  const symbol = symbolOf(event);
  if (!commands(event) || (symbol !== "Z" && symbol !== "Y")) return false;
  sorter.travel(symbol === "Z" && !event.shiftKey ? "undo" : "redo");
  return true;
}

/** @type {(event: KeyboardEvent, sorter: Sorter, cursor: Cursor) => void} */
function escape(event, sorter, cursor) {
  if (sorter.presses.active) sorter.presses.cancel();
  else if (dataAt(event, "dot")) sorter.select([], "keyboard");
  cursor.toDot();
}

/** @type {(event: KeyboardEvent, sorter: Sorter, cursor: Cursor) => boolean} */
function inMap(event, sorter, cursor) {
  const { key } = event;
  const dots = [...sorter.view.dots.values()];
  const [here, direction] = [cursor.dot, ARROWS[key]];
  /** @param {Dot | undefined} dot */
  const go = (dot) => {
    if (!dot) return;
    // Selecting first puts the comment's words in the label that a screen reader is about to read.
    if (event.shiftKey) sorter.select([...sorter.selected, dot.id], "keyboard");
    else if (!commands(event)) sorter.select([dot.id], "keyboard");
    cursor.toDot(dot.id);
  };
  if (direction) go(towards(dots, here, direction, effort));
  else if (key === " ") sorter.toggle(here.id, "keyboard");
  else if (key === "PageDown" || key === "PageUp") {
    go(dots.at((dots.indexOf(here) + (key === "PageUp" ? -1 : 1)) % dots.length));
  } else if (key === "Enter") {
    const { assigned, selected, left } = sorter.scene;
    if (!left) sorter.say(gettext("Every comment is sorted."));
    go(
      nearest(
        dots.filter(({ id }) => !assigned.has(id) && !selected.has(id)),
        here,
      ),
    );
  } else return false;
  return true;
}

/** @type {(event: KeyboardEvent, sorter: Sorter, cursor: Cursor, card: string) => boolean} */
function inReader({ key }, sorter, cursor, card) {
  const { selected } = sorter;
  const [before, after] = [-1, 1].map((step) => selected[selected.indexOf(card) + step]);
  if (key === "ArrowDown") cursor.toCard(after);
  else if (key === "ArrowUp") cursor.toCard(before);
  else if (key === "ArrowLeft") cursor.toDot(card);
  else if (key === " ") {
    cursor.toCard(after ?? before);
    sorter.toggle(card, "keyboard");
  } else return false;
  return true;
}

/** @type {(event: KeyboardEvent, sorter: Sorter, cursor: Cursor, card?: string) => boolean} */
function sort(event, sorter, cursor, card) {
  if (commands(event)) return false;
  const [symbol, { selected }] = [symbolOf(event), sorter];
  const dots = card ? [card] : selected;
  const category = sorter.scene.categories.find(({ mark }) => mark === symbol);
  // A key that is held down would sort card after card unread.
  if (event.repeat) return false;
  if (category) {
    sorter.assign(card ? dots : sorter.batch, category);
    if (card) cursor.toCard(selected[selected.indexOf(card) + 1]);
  } else if (symbol === "N") sorter.make(card ? dots : sorter.loose);
  else if (["0", "DELETE", "BACKSPACE"].includes(symbol)) sorter.unassign(dots);
  else if (/^\d$/.test(symbol)) sorter.say(gettext("There is no category {mark}. Press N to make one.", { mark: symbol }));
  else return false;
  return true;
}
