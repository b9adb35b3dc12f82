/** The keys: arrows among the icons, Space to select, undo and redo, Escape. */

import { keyOf } from "/static/runtime/keys.js";
import { closeDetails } from "/static/search/actions.js";

import { placesOf } from "./algebra.js";
import { wrapped } from "./angles.js";
import { toggleIcon } from "./commands.js";

/** @import { Editor } from "./editor.js" */
/** @import { Spot } from "./layouts.js" */

/** @type {(spot: Spot) => number} */
const rank = (spot) => placesOf(spot.icon).length;

/**
 * Left and right go around the icons of one rank; up and down go to the nearest of the next.
 * @type {(spots: Spot[], icon: number, key: string) => Spot | undefined}
 */
function neighbour(spots, icon, key) {
  const firsts = spots.filter((spot) => !spot.copy);
  const from = firsts.find((spot) => spot.icon === icon);
  if (!from) return undefined;
  const step = { ArrowUp: 1, ArrowDown: -1 }[key] ?? 0;
  const ring = firsts.filter((spot) => rank(spot) === rank(from) + step);
  /** @type {(spot: Spot) => number} */
  const order = ({ x, y }) =>
    step ? Math.hypot(x - from.x, y - from.y) : wrapped(Math.atan2(y, x));
  ring.sort((a, b) => order(a) - order(b));
  return step
    ? ring[0]
    : ring.at((ring.indexOf(from) + (key === "ArrowRight" ? 1 : -1)) % ring.length);
}

/** @type {(editor: Editor, event: KeyboardEvent, icon: number | undefined) => void} */
export function press(editor, event, icon) {
  const { key, target, shiftKey } = event;
  const { view, scene } = editor;
  if (event.ctrlKey || event.metaKey) {
    const typing = target instanceof HTMLInputElement && target.name === "text" && target.value;
    const way = { z: shiftKey ? "redo" : "undo", y: "redo" }[keyOf(event)];
    if (typing || !way) return;
    editor.travel(way === "undo" ? "undo" : "redo");
  } else if (key === "Escape" && scene.menu !== undefined) {
    view.focus(`.corner[data-place="${scene.menu}"]`);
    editor.closeMenu();
  } else if (key === "Escape" && scene.draft.editing) {
    editor.emit("type", {}, { draft: null });
  } else if (key === "Escape" && scene.reading) {
    const { id } = editor.trial.state.details;
    closeDetails(editor.trial);
    view.focus(`[data-open="${id}"]`);
  } else if (icon && (key === " " || key === "Enter")) {
    toggleIcon(editor, icon);
  } else if (icon && key.startsWith("Arrow")) {
    view.focus(`[data-icon="${neighbour(view.layout.spots, icon, key)?.icon}"][role]`);
  } else return;
  event.preventDefault();
}
