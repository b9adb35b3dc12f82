/** Draws a state: the toolbar, the canvas, pinned details and the tray. */

import { html } from "/static/runtime/dom.js";
import { clamp } from "/static/runtime/numbers.js";
import { asObject } from "/static/runtime/reading.js";
import { setText } from "/static/runtime/redraw.js";
import { gettext } from "/static/runtime/words.js";
import { createDetails } from "/static/search/details.js";
import { createTray } from "/static/search/tray.js";

import { titleOf } from "./address.js";
import { MARGIN, WIDTH } from "./band.js";
import { Field } from "./field.js";
import { aboutPanel, invitation, wayThere } from "./panels.js";
import { sceneOf } from "./scene.js";
import { SearchBox } from "./search.js";
import { Toolbar } from "./toolbar.js";

/** @import { Json } from "/static/runtime/apparatus.js" */
/** @import { Layout } from "./layout.js" */

const PIN_WIDTH = 380;
const PIN_GAP = 18;

export class PivotView {
  /** Whether a change of scene is staged. A picture or a replay shows each state at once. */
  gradual = () => false;
  /** Called after each drawing. */
  ondraw = () => {};
  pin = html("div", { class: "pin" });
  #about = html("div");
  #way = wayThere();
  #notice = html("p", { class: "pivot-notice", role: "status" });
  #whereabouts = html("p", { class: "visually-hidden", role: "status" });
  /** @type {Json} */
  #drawn = {};
  /** @type {Layout | null} */
  #layout = null;
  #words;
  #details;
  #tray;
  #drawer;

  /**
   * @param {HTMLElement} stage
   * @param {Json} config
   */
  constructor(stage, config) {
    this.#words = config.words;
    this.field = new Field(config.words);
    this.search = new SearchBox(config.words);
    this.toolbar = new Toolbar(config, this.search.node);
    this.#details = createDetails(config);
    this.#tray = createTray(config);
    this.#drawer = html("div", { class: "drawer" }, this.#tray.element);
    this.pin.append(this.#details.element, this.#way, this.#about);
    this.pin.style.width = `${PIN_WIDTH}px`;
    const overlays = [this.pin, this.#notice, this.#whereabouts];
    const parts = [this.toolbar.node, this.#drawer, invitation(config), this.field.node];
    this.root = html("div", { class: "pivot", "data-layout": "empty" }, ...parts, ...overlays);
    stage.append(this.root);
  }

  /** @param {Json} state */
  draw(state) {
    const before = this.#drawn;
    this.#drawn = state;
    if (!same(state.scene, before.scene)) this.#drawScene(state.scene);
    if (!same(state.about, before.about)) {
      this.#about.replaceChildren(state.about ? aboutPanel(state.about, this.#words) : "");
    }
    const { details, about, awaited } = state;
    const pinned = details ? `resource:${details.id}` : about && `${about.type}:${about.id}`;
    const marks = { hovered: state.hovered ?? pinned, awaited: awaited?.key };
    this.field.mark({ ...marks, saved: asObject(state.saved) });
    this.search.draw(state);
    this.toolbar.draw(state, this.#layout?.omitted ?? {});
    this.#details.draw(state);
    this.#tray.draw(state);
    this.#drawer.hidden = state.tray !== true;
    this.#way.hidden = !details;
    this.#way.dataset.key = pinned ?? "";
    this.#about.hidden = Boolean(details);
    this.pin.hidden = !pinned;
    if (pinned) this.#placePin(pinned, state.tray === true);
    this.#notice.classList.toggle("patient", Boolean(awaited));
    const notice = noticeOf(state);
    setText(this.#notice, notice);
    this.ondraw();
  }

  /** @param {Json | undefined} answer */
  #drawScene(answer) {
    const scene = sceneOf(answer);
    this.#layout = this.field.show(scene, this.gradual());
    const layouts = ["empty", "facet", "resource", "comparison"];
    this.root.dataset.layout = layouts[scene?.groups.length ?? 0];
    this.#whereabouts.textContent = scene ? gettext("Now at {name}", { name: titleOf(answer) }) : "";
  }

  /**
   * Beside its element, on the side with more room.
   * @param {string} key
   * @param {boolean} besideTray
   */
  #placePin(key, besideTray) {
    const box = this.#layout?.boxes.get(key);
    const last = WIDTH - MARGIN - PIN_WIDTH - (besideTray ? PIN_WIDTH : 0);
    const after = box ? box.x + box.width + PIN_GAP : last;
    const left = box && after > last ? box.x - PIN_GAP - PIN_WIDTH : after;
    this.pin.style.left = `${clamp(left, MARGIN, last)}px`;
    this.pin.dataset.side = key.split(":")[0];
  }
}

/** @type {(a: unknown, b: unknown) => boolean} A replay's states share no parts. */
const same = (a, b) => a === b || JSON.stringify(a) === JSON.stringify(b);

/** @type {(state: Json) => string} */
function noticeOf({ awaited, refused }) {
  if (awaited) return gettext("Still fetching that. You can carry on here meanwhile.");
  return refused ? gettext("That could not be opened. Please try something else.") : "";
}
