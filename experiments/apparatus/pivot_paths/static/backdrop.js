/** What lies between the elements: curves, the spine, each anchor's reach, and groups' captions. */

import { html, svg } from "/static/runtime/dom.js";
import { gettext, ngettext } from "/static/runtime/words.js";

import { HEIGHT, SPINE, WIDTH } from "./band.js";
import { control } from "./elements.js";
import { glyph } from "./glyphs.js";

/** @import { Json } from "/static/runtime/apparatus.js" */
/** @import { Box, Span } from "./band.js" */
/** @import { Layout } from "./layout.js" */
/** @import { Entity, Group, Scene } from "./scene.js" */

const REACH = 7;

export class Backdrop {
  #lit = svg("g", { class: "lit" });
  #curves;

  /**
   * @param {Scene} scene
   * @param {Layout} layout
   * @param {Json} words
   */
  constructor(scene, layout, words) {
    this.#curves = layout.curves;
    const reaches = scene.anchors.map((anchor, at) => {
      const { x, width } = /** @type {Box} */ (layout.boxes.get(anchor.key));
      const spans = layout.spans.slice(at, at + 2);
      const left = Math.min(x - REACH, spans[0].left);
      const right = Math.max(x + width, spans[spans.length - 1].right);
      // Two reaches differ in height, so that both outlines show where they overlap.
      const beyond = REACH + 4 * at;
      const [y, height] = [layout.top - beyond, layout.bottom - layout.top + 2 * beyond];
      const shape = { x: left - 3, y, width: right - left + 6, height, rx: 16 };
      return svg("rect", { class: "reach", "data-type": anchor.type, ...shape });
    });
    const [first, last] = [layout.spans[0], layout.spans[layout.spans.length - 1]];
    const start = scene.groups.length === 1 ? first.left - 2 * REACH : first.left + REACH;
    this.drawing = svg(
      "svg",
      { class: "backdrop", viewBox: `0 0 ${WIDTH} ${HEIGHT}`, "aria-hidden": "true" },
      ...reaches,
      svg("path", { class: "spine", d: `M${start} ${SPINE}H${last.right - REACH}` }),
      svg("g", { class: "curves" }, ...this.#paths(() => true)),
      this.#lit,
    );
    const captions = scene.groups.map((group, at) => caption(group, at, layout.spans[at], words));
    this.captions = html("div", { class: "captions" }, ...captions);
  }

  /** @param {(facet: Entity, resource: Entity) => boolean} lights */
  light(lights) {
    this.#lit.replaceChildren(...this.#paths(lights));
  }

  /** @param {(facet: Entity, resource: Entity) => boolean} wanted */
  #paths(wanted) {
    return this.#curves
      .filter(({ facet, resource }) => wanted(facet, resource))
      .map(({ facet, resource, path }) =>
        svg("path", { d: path, "data-type": facet.type, "data-link": `${facet.key} ${resource.key}` }),
      );
  }
}

/** @type {(group: Group) => string} */
function nameOf({ role, total }) {
  if (role === "references") return total ? gettext("Refers to") : gettext("Refers to none here");
  if (role === "citations") return total ? gettext("Cited by") : gettext("Cited by none here");
  if (role === "both") return total ? gettext("Shared") : gettext("None shared");
  if (role === "all") return "";
  return total ? gettext("Not shared") : gettext("No others");
}

/** @type {(group: Group, at: number, span: Span, words: Json) => HTMLElement} */
function caption(group, at, { left, right }, words) {
  const { role, total, page, size, resources } = group;
  const [first, last] = [page * size + 1, page * size + resources.length];
  const paged = total > resources.length;
  const all = ngettext("{count} {resource}", "{count} {resources}", total, words);
  const count = paged ? gettext("{first}–{last} of {total}", { first, last, total }) : all;
  /** @type {(by: number, label: string, icon: string, can: boolean) => HTMLElement | false} */
  const turn = (by, label, icon, can) =>
    paged && control({ "data-turn": `${at} ${by}`, "aria-disabled": `${!can}` }, label, glyph(icon));
  const node = html(
    "div",
    { class: total ? "caption" : "caption none", "data-role": role, role: "group" },
    turn(-1, gettext("Show the ones before"), "previous", page > 0),
    html("span", {}, html("b", {}, nameOf(group)), total > 0 && ` ${count}`),
    turn(1, gettext("Show the next ones"), "next", last < total),
  );
  Object.assign(node.style, { left: `${(left + right) / 2}px`, top: `${SPINE}px` });
  if (!total) node.style.maxWidth = `${right - left - 8}px`;
  return node;
}
