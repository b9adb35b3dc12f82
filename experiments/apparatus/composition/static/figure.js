/** One element on the board. */

import { pictureAddress } from "/static/runtime/apparatus.js";
import { html } from "/static/runtime/dom.js";

import { clamp } from "/static/runtime/numbers.js";
import { motionIsReduced } from "/static/runtime/stage.js";
import { position } from "./geometry.js";
import { isOwn, layerOf } from "./scene.js";
import { fittingSize, setType } from "./type.js";

/** @import { Json } from "/static/runtime/apparatus.js" */
/** @import { Item } from "./scene.js" */

// A clipping is fully aged this many clippings later. Steps keep most of the board from repainting.
const OLD_AGE = 24;
const AGE_STEPS = 8;
const FADE_MS = 350;

export class Figure {
  /**
   * @param {string} id
   * @param {Json} config
   */
  constructor(id, config) {
    this.config = config;
    this.node = html("div", { class: "element", "data-element": id });
    /** @type {HTMLElement} */
    this.content = html("div");
    /** @type {Item | undefined} */
    this.item = undefined;
    this.age = -1;
    this.node.append(this.content);
  }

  /**
   * @param {Item} item
   * @param {number} shown
   */
  draw(item, shown) {
    if (item !== this.item) this.#update(item);
    const later = isOwn(item) ? 0 : shown - 1 - (item.born ?? shown);
    const age = Math.round(clamp(later / OLD_AGE, 0, 1) * AGE_STEPS) / AGE_STEPS;
    if (age !== this.age) this.node.style.setProperty("--age", String((this.age = age)));
  }

  /** The stream's clippings fade away. What the participant takes away goes at once. */
  erase() {
    const { node } = this;
    if (motionIsReduced() || !node.closest(".live") || node.matches(".own, .selected")) {
      node.remove();
      return;
    }
    delete node.dataset.element;
    node.classList.add("leaving");
    node.animate({ opacity: 0 }, FADE_MS).onfinish = () => node.remove();
  }

  /** @param {Item} item */
  #update(item) {
    const { node, item: old } = this;
    /** @type {(...keys: string[]) => boolean} */
    const changed = (...keys) => !old || keys.some((key) => old[key] !== item[key]);
    this.item = item;
    position(node, item);
    if (changed("kind", "text", "src")) this.#fill(item);
    if (item.kind !== "image" && changed("kind", "text", "width", "height", "size")) {
      setType(this.content, fittingSize(item, this.config), this.config);
    }
    if (!changed("kind", "z", "touched", "collected", "color", "opacity")) return;
    node.dataset.kind = item.kind;
    node.classList.toggle("own", isOwn(item));
    node.classList.toggle("colored", Boolean(item.color));
    node.style.zIndex = String(layerOf(item));
    node.style.setProperty("--color", item.color ?? null);
    node.style.setProperty("--opacity", String(clamp(item.opacity ?? 1, 0.1, 1)));
  }

  /** @param {Item} item */
  #fill(item) {
    const src = pictureAddress(item.src);
    const content =
      item.kind === "image"
        ? html("img", { src, alt: item.caption || item.text, draggable: "false" })
        : html("div", { class: `composition-words ${item.kind}`, dir: "auto" }, item.text);
    if (content instanceof HTMLImageElement) retryWhenBroken(content);
    this.content.replaceWith(content);
    this.content = content;
  }
}

const RETRY_MS = 3000;
const RETRIES = 40;

/** @param {HTMLImageElement} image A picture that a lost connection broke comes back with it. */
function retryWhenBroken(image) {
  let left = RETRIES;
  image.addEventListener("error", () => {
    const again = () => image.isConnected && image.setAttribute("src", image.src);
    if (left-- > 0) setTimeout(again, RETRY_MS);
  });
}
