/** The canvas: a scene's elements in their four states, and the staged change to the next scene. */

import { html } from "/static/runtime/dom.js";

import { Backdrop } from "./backdrop.js";
import { element } from "./elements.js";
import { layOut } from "./layout.js";
import { brushing } from "./scene.js";
import { pageRuler } from "./text.js";

/** @import { Json } from "/static/runtime/apparatus.js" */
/** @import { Box } from "./band.js" */
/** @import { Layout } from "./layout.js" */
/** @import { Scene } from "./scene.js" */

/** @typedef {{hovered?: string, awaited?: string, saved: Json}} Marks */

// Section 4.5: removal, change and addition, in milliseconds.
const REMOVE = 200;
const CHANGE = 480;
const ADD = 260;
const GLIDE = "cubic-bezier(0.55, 0, 0.2, 1)";

export class Field {
  /** @type {Scene | null} */
  scene = null;
  /** @type {Layout | null} */
  layout = null;
  /** @type {Map<string, HTMLElement>} */
  elements = new Map();
  /** Called when the elements have been replaced. */
  onchange = () => {};
  /** @type {Backdrop | null} */
  #backdrop = null;
  /** @type {Marks} */
  #marks = { saved: {} };
  #ruler = pageRuler();
  #turn = 0;
  #regions;
  #words;

  /** @param {Json} words What this collection calls its people, resources and concepts. */
  constructor(words) {
    this.#words = words;
    /** @type {(label: string) => HTMLElement} */
    const region = (label) => html("div", { role: "group", "aria-label": label });
    this.#regions = {
      person: region(words.people),
      band: region(words.resources),
      concept: region(words.concepts),
    };
    this.node = html("div", { class: "pivot-field" }, ...Object.values(this.#regions));
  }

  /** While elements leave and move, they keep the highlights that were the pivot's preview. */
  get frozen() {
    return ["remove", "change"].includes(this.node.dataset.stage ?? "");
  }

  /**
   * @param {Scene | null} scene
   * @param {boolean} gradually
   * @returns {Layout | null}
   */
  show(scene, gradually) {
    const layout = scene && layOut(scene, this.#ruler);
    this.#turn++;
    for (const animation of this.node.getAnimations({ subtree: true })) animation.cancel();
    if (gradually) void this.#pivot(scene, layout);
    else {
      delete this.node.dataset.stage;
      this.#build(scene, layout);
    }
    return layout;
  }

  /** @param {Marks} marks */
  mark(marks) {
    this.#marks = marks;
    const { scene } = this;
    if (!scene) return;
    const hovered = this.elements.has(marks.hovered ?? "") && scene.entities.get(marks.hovered ?? "");
    const lit = hovered ? brushing(scene, hovered) : null;
    for (const entity of scene.entities.values()) {
      const node = this.elements.get(entity.key);
      if (!node) continue;
      node.classList.toggle("awaited", entity.key === marks.awaited);
      const saved = String(entity.id in marks.saved);
      node.querySelector(`.save:not([aria-pressed="${saved}"])`)?.setAttribute("aria-pressed", saved);
      if (this.frozen) continue;
      const state = entity === hovered ? "hovered" : lit?.brushed.has(entity) ? "brushed" : "default";
      const shown = scene.anchors.includes(entity) ? "anchor" : state;
      if (node.dataset.state !== shown) node.dataset.state = shown;
    }
    if (!this.frozen) this.#backdrop?.light(lit?.lights ?? (() => false));
  }

  /** @type {(scene: Scene | null, layout: Layout | null) => void} */
  #build(scene, layout) {
    const before = this.elements;
    for (const node of this.#between) node.remove();
    for (const region of Object.values(this.#regions)) region.replaceChildren();
    [this.scene, this.layout, this.elements] = [scene, layout, new Map()];
    this.#backdrop = scene && layout && new Backdrop(scene, layout, this.#words);
    for (const [key, box] of layout?.boxes ?? []) {
      const entity = scene?.entities.get(key);
      if (!scene || !entity) continue;
      const anchored = scene.anchors.includes(entity);
      const node = element(entity, box, anchored);
      const kept = before.get(key)?.dataset.state ?? "default";
      node.dataset.state = anchored ? "anchor" : kept === "anchor" ? "default" : kept;
      const facet = !anchored && (entity.type === "person" || entity.type === "concept");
      this.#regions[facet ? /** @type {"person" | "concept"} */ (entity.type) : "band"].append(node);
      this.elements.set(key, node);
    }
    if (this.#backdrop) {
      this.node.prepend(this.#backdrop.drawing);
      this.#regions.band.after(this.#backdrop.captions);
    }
    this.mark(this.#marks);
    this.onchange();
  }

  /** @returns {Element[]} */
  get #between() {
    return this.#backdrop ? [this.#backdrop.drawing, this.#backdrop.captions] : [];
  }

  /** @type {(scene: Scene | null, layout: Layout | null) => Promise<void>} */
  async #pivot(scene, layout) {
    const turn = this.#turn;
    /** @type {(stage: string, animations: Animation[]) => Promise<boolean>} Is it still wanted? */
    const play = async (stage, animations) => {
      this.node.dataset.stage = stage;
      this.mark(this.#marks);
      await Promise.allSettled(animations.map(({ finished }) => finished));
      return turn === this.#turn;
    };
    const before = this.layout?.boxes ?? new Map();
    const leaving = [...this.elements].flatMap(([key, it]) => (layout?.boxes.has(key) ? [] : it));
    const fading = [...leaving, ...this.#between].map((node) =>
      node.animate({ opacity: [1, 0] }, { duration: REMOVE, fill: "forwards" }),
    );
    if (!(await play("remove", fading))) return;

    this.#build(scene, layout);
    const moves = [...(layout?.boxes ?? [])].flatMap(([key, box]) => {
      const [node, old] = [this.elements.get(key), before.get(key)];
      return node && old ? glide(node, old, box) : [];
    });
    const arriving = [...this.elements].flatMap(([key, node]) => (before.has(key) ? [] : node));
    const delay = moves.length ? CHANGE : 0;
    // Hidden, not just transparent, so that nobody can click what they cannot yet see.
    const appear = { opacity: [0, 1], visibility: ["hidden", "visible"] };
    const additions = [...arriving, ...this.#between].map((node) =>
      node.animate(appear, { duration: ADD, delay, fill: "backwards" }),
    );
    if ((await play("change", moves)) && (await play("add", additions))) {
      delete this.node.dataset.stage;
      this.onchange();
    }
  }
}

/** @type {(node: HTMLElement, from: Box, to: Box) => Animation} */
function glide(node, from, to) {
  const dx = from.x + from.width / 2 - to.x - to.width / 2;
  const dy = from.y + from.height / 2 - to.y - to.height / 2;
  const start = `translate(${dx}px, ${dy}px) scale(${from.size / to.size})`;
  return node.animate({ transform: [start, "none"] }, { duration: CHANGE, easing: GLIDE });
}
