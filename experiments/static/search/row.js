/** One resource in a list, and the button that saves it. */

import { html } from "../runtime/dom.js";
import { lineIcon } from "../runtime/icons.js";
import { gettext, ngettext } from "../runtime/words.js";

/** @import { Json } from "../runtime/apparatus.js" */

/** @param {string} path On a grid of 20 by 20. */
export const glyph = (path) => lineIcon(path, "glyph");

export const CROSS = "m5 5 10 10M15 5 5 15";
export const BOOKMARK = "M5 3h10v14l-5-3.6L5 17z";

/**
 * @param {Json} resource
 * @param {boolean} saved
 */
export function saveButton({ id, title }, saved) {
  const button = html(
    "button",
    { type: "button", class: "save", "data-save": id, "aria-description": title },
    glyph(BOOKMARK),
    html("span"),
  );
  markSaved(button, saved);
  return button;
}

/**
 * @param {Element} button
 * @param {boolean} saved
 */
export function markSaved(button, saved) {
  if (button.getAttribute("aria-pressed") === String(saved)) return;
  button.setAttribute("aria-pressed", String(saved));
  button.lastElementChild?.replaceChildren(saved ? gettext("Saved") : gettext("Save"));
}

/** @param {Json} resource Its year, venue and citations, as far as they are known. */
export function facts({ venue, year, cited }) {
  const citations = cited > 0 && ngettext("cited once", "cited {count} times", cited);
  return [year, venue, citations].filter(Boolean).join(" · ");
}

/** @param {Json} row */
function byline({ people = [], more_people: count = 0 }) {
  const names = Array.isArray(people) ? people.join(", ") : "";
  return count ? gettext("{names} and {count} more", { names, count }) : names;
}

/**
 * @param {Json} row
 * @param {{saved?: boolean}} [options] Without `saved` it cannot be saved.
 */
export function resourceRow(row, { saved } = {}) {
  return html(
    "li",
    { class: "resource-row", "data-resource": row.id },
    html(
      "div",
      {},
      html("button", { type: "button", class: "title", dir: "auto", "data-open": row.id }, row.title),
      html("p", { class: "byline" }, ...[byline(row), facts(row)].map((text) => text && html("span", {}, text))),
    ),
    saved !== undefined && saveButton(row, saved),
  );
}
