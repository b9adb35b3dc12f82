/** The resources that the participant has saved, the newest first. */

import { html } from "../runtime/dom.js";
import { gettext } from "../runtime/words.js";
import { BOOKMARK, CROSS, glyph, resourceRow } from "./row.js";

/** @import { Json } from "../runtime/apparatus.js" */

/** @param {Json} row */
function savedRow(row) {
  const item = resourceRow(row);
  const label = gettext("Remove “{title}”", { title: row.title });
  const remove = { type: "button", class: "close", "data-save": row.id, "aria-label": label };
  item.append(html("button", remove, glyph(CROSS)));
  return item;
}

/** @param {Json} config */
export function createTray({ words }) {
  const heading = html("h2", { tabindex: -1, "aria-live": "polite" });
  const list = html("ul");
  const hint = gettext("The {resources} that you save are kept here.", words);
  const empty = html("p", { class: "empty" }, glyph(BOOKMARK), hint);
  const element = html("div", { class: "resource-tray" }, heading, empty, list);
  /** @type {Json | null | undefined} */
  let shown = null;
  /** @param {Json} state */
  const draw = ({ saved }) => {
    if (saved === shown) return;
    shown = saved;
    const rows = Object.values(saved ?? {}).sort((one, other) => other.at - one.at);
    const focused = [...list.children].findIndex((item) => item.contains(document.activeElement));
    heading.textContent = gettext("Saved {resources}: {count}", { ...words, count: rows.length });
    empty.hidden = rows.length > 0;
    list.replaceChildren(...rows.map(savedRow));
    if (focused < 0) return;
    const next = list.children[Math.min(focused, rows.length - 1)];
    (next?.querySelector("button") ?? heading).focus({ preventScroll: true });
  };
  return { element, draw };
}
