/** The continuous mode's dots (section 2.4), large and ringed where they are selected. */

import { svg } from "/static/runtime/dom.js";
import { gettext } from "/static/runtime/words.js";

import { passes } from "./algebra.js";
import { slices } from "./glyphs.js";
import { continuousLayout } from "./layouts.js";
import { moved } from "./plot.js";

/** @import { Scene } from "./scene.js" */

const RADIUS = 5;

export class Dots {
  node = svg("g", {
    role: "img",
    "aria-label": gettext("A dot for each result. The list beside it has the selected ones."),
  });
  /** @type {number[][] | undefined} */
  #source;
  /** @type {{id: number, vector: number[], node: SVGElement}[]} */
  #dots = [];

  /**
   * There are hundreds, so a moving slider only moves them.
   * @param {Scene} scene
   */
  draw({ crystal, dots }) {
    const source = crystal.continuous ? dots : undefined;
    if (source !== this.#source) {
      this.#source = source;
      this.#dots = (source ?? []).map(dot);
      this.node.replaceChildren(...this.#dots.map(({ node }) => node));
    }
    this.node.ariaHidden = String(!source);
    const { place } = continuousLayout(crystal.weights);
    for (const { id, vector, node } of this.#dots) {
      moved(node, place(vector, id)).classList.toggle("selected", passes(crystal, vector));
    }
  }
}

/** @param {number[]} record An id, then degrees in hundredths. */
function dot([id, ...hundredths]) {
  const vector = hundredths.map((degree) => degree / 100);
  const icon = vector.reduce((bits, degree, i) => bits | (degree > 0 ? 1 << i : 0), 0);
  const node = svg(
    "g",
    { class: "dot", "data-dot": id },
    ...slices(icon, vector.length, RADIUS),
    svg("circle", { class: "rim", r: RADIUS }),
  );
  return { id, vector, node };
}
