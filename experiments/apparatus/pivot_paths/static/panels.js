/** The empty canvas's invitation, and the details of a person or a concept. */

import { html } from "/static/runtime/dom.js";
import { gettext, ngettext } from "/static/runtime/words.js";

import { control, entry, holder } from "./elements.js";
import { glyph } from "./glyphs.js";
import { entityOf, records } from "./scene.js";

/** @import { Json } from "/static/runtime/apparatus.js" */

/** @type {(values: unknown, type: string, name: string) => HTMLElement | false} */
function shortlist(values, type, name) {
  const entries = records(values)
    .filter((value) => value.type === type)
    .map((value) => entry(entityOf(value), value.count));
  const heading = html("p", { class: "heading" }, name);
  return entries.length > 0 && html("div", { class: "shortlist", "data-type": type }, heading, ...entries);
}

/** @type {(config: Json) => HTMLElement} */
export const invitation = ({ words, starting_points: points }) =>
  html(
    "div",
    { class: "invitation" },
    html("h2", {}, gettext("Where would you like to begin?")),
    shortlist(points, "person", words.people),
    shortlist(points, "concept", words.concepts),
  );

/** @type {(act: string, label: string) => HTMLElement} */
const button = (act, label) =>
  html("button", { type: "button", class: `button ${act}-here`, "data-act": act }, label);

/** Under a resource's details, which may have been opened from the tray. */
export const wayThere = () => html("p", { class: "way" }, button("pivot", gettext("Go there")));

/** @type {(about: Json, words: Json) => HTMLElement} */
export function aboutPanel(about, words) {
  const entity = entityOf(about);
  const [first, last] = [about.years].flat();
  const facts = [
    ngettext("{count} {resource}", "{count} {resources}", entity.total, words),
    first && (first === last ? first : `${first}–${last}`),
    about.cited > 0 && ngettext("{count} citation", "{count} citations", about.cited),
  ];
  return holder(
    entity,
    "about",
    html("h2", { tabindex: -1 }, glyph(entity.type), html("bdi", {}, entity.label)),
    control({ class: "dismiss", "data-act": "dismiss" }, gettext("Close"), glyph("close")),
    html("p", { class: "quiet" }, facts.filter(Boolean).join(" · ")),
    html("p", {}, button("pivot", gettext("Go there")), " ", button("compare", gettext("Compare"))),
    shortlist(about.companions, "person", gettext("Most often with these {people}", words)),
    shortlist(about.companions, "concept", gettext("Most often with these {concepts}", words)),
  );
}
