/** An element has an icon for its details, a label that pivots, and a control (Figure 4). */

import { html } from "/static/runtime/dom.js";
import { gettext, ngettext } from "/static/runtime/words.js";

import { glyph } from "./glyphs.js";

/** @import { Attributes, Child } from "/static/runtime/dom.js" */
/** @import { Box } from "./band.js" */
/** @import { Entity } from "./scene.js" */

/** @type {(attributes: Attributes, label: string, ...children: Child[]) => HTMLButtonElement} */
export const control = (attributes, label, ...children) =>
  html("button", { type: "button", title: label, "aria-label": label, ...attributes }, ...children);

/** @type {(entity: Entity, className: string, ...children: Child[]) => HTMLElement} */
export const holder = ({ key, type }, className, ...children) =>
  html("div", { class: className, "data-key": key, "data-type": type }, ...children);

/** @type {(entity: Entity) => HTMLElement} */
const compareButton = ({ label }) =>
  control(
    { class: "compare", "data-act": "compare" },
    gettext("Compare with {name}", { name: label }),
    glyph("forward"),
  );

/**
 * An entity in a list, outside the canvas.
 * @param {Entity} entity
 * @param {string | number} [note]
 */
export const entry = (entity, note) =>
  holder(
    entity,
    "entry",
    html(
      "button",
      { type: "button", class: "name", "data-act": "pivot" },
      glyph(entity.type),
      html("bdi", {}, entity.label),
      " ",
      html("small", {}, String(note ?? "")),
    ),
    entity.type !== "resource" && compareButton(entity),
  );

/**
 * An entity on the canvas.
 * @param {Entity} entity
 * @param {Box} box
 * @param {boolean} anchored
 */
export function element(entity, box, anchored) {
  const { type, label: name } = entity;
  const lines = box.lines.map((line) => html("span", {}, line));
  const label = html("button", { type: "button", class: "name", dir: "auto" }, ...lines);
  label.dataset.act = "pivot";
  if (!anchored && type !== "resource") label.title = name;
  const node =
    anchored || type === "resource"
      ? holder(entity, `element tile${anchored ? " anchor" : ""}`, label, foot(entity, anchored))
      : holder(entity, "element label", icon(entity), label, compareButton(entity));
  for (const button of node.querySelectorAll("button")) button.tabIndex = -1;
  Object.assign(node.style, {
    left: `${box.x}px`,
    top: `${box.y}px`,
    width: `${box.width}px`,
    height: `${box.height}px`,
    fontSize: `${box.size}px`,
    fontWeight: box.weight,
    lineHeight: `${box.leading}px`,
  });
  return node;
}

/** @type {(entity: Entity, note?: string) => HTMLElement} */
function icon({ type, id, label }, note) {
  const action = type === "resource" ? { "data-open": id } : { "data-act": "about" };
  const name = gettext("Details of {name}", { name: label });
  const spoken = note ? { "aria-label": `${note}. ${name}` } : {};
  return control({ class: "icon", ...action, ...spoken }, name, glyph(type), note);
}

/** @type {(entity: Entity, anchored: boolean) => HTMLElement} */
function foot(entity, anchored) {
  const { type, id, label: name, total, record } = entity;
  const cited = record.cited > 0 && ngettext("{count} cite", "{count} cites", record.cited);
  const note = type === "resource" ? [record.year, cited].filter(Boolean).join(" · ") : `${total}`;
  const save = { class: "save", "data-save": id };
  const drop = { class: "drop", "data-act": "drop" };
  return html(
    "div",
    { class: "foot" },
    icon(entity, note),
    type === "resource" && control(save, gettext("Save {name}", { name }), glyph("bookmark")),
    anchored && control(drop, gettext("Let go of {name}", { name }), glyph("close")),
  );
}
