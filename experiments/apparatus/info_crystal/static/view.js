/** Draws a state: the inputs on the left, the crystal in the middle, the results on the right. */

import { html, svg } from "/static/runtime/dom.js";
import { tool } from "/static/runtime/icons.js";
import { gettext } from "/static/runtime/words.js";
import { REDO_KEYS, UNDO_KEYS } from "/static/runtime/keys.js";
import { morph } from "/static/runtime/morph.js";
import { createDetails } from "/static/search/details.js";

import { brief } from "./brief.js";
import { caption, selecting, switches } from "./controls.js";
import { corners } from "./corners.js";
import { Dots } from "./dots.js";
import { form, hasRoom, inputs } from "./inputs.js";
import { outline } from "./outline.js";
import { PLOT, ZOOM, frame, icons, layoutOf, rays, thresholdCircle } from "./plot.js";
import { list, summary } from "./results.js";
import { Scene } from "./scene.js";
import { button, nameOf } from "./words.js";

/** @import { Json } from "/static/runtime/apparatus.js" */

/** @type {(act: string, ...rest: [Parameters<typeof tool>[0], string, string?]) => HTMLElement} */
function acting(act, icon, label, key) {
  const node = tool(icon, label, () => {}, { key });
  node.dataset.act = act;
  return node;
}

export class CrystalView {
  /** @type {unknown[]} What the slow parts were last drawn from. */
  #drawn = [];
  #title = html("h2", {});
  #inputs = html("ul", { class: "inputs" });
  #form = html("form", {});
  #outline = html("div", { class: "outline" });
  #switches = html("div", { class: "switches" });
  #frame = svg("g", { "aria-hidden": "true" });
  #rays = svg("g", { "aria-hidden": "true" });
  #icons = svg("g", { role: "group", "aria-label": gettext("Icons") });
  #dots = new Dots();
  #picture = svg("svg", { ...PLOT }, this.#frame, this.#rays, this.#icons, this.#dots.node);
  #corners = html("div", {});
  #invitation = html(
    "p",
    { class: "note" },
    gettext("Add your first criterion on the left. Each one becomes a corner of the crystal."),
  );
  #caption = html("p", { class: "caption" });
  #selecting = html("div", { class: "selecting" });
  #summary = html("header", {});
  #trouble = html("p", { class: "notice", role: "status" });
  #list = html("div", { class: "list" });
  #like = button("like", { class: "button" }, gettext("Add “like this one” as a criterion"));
  #full = html("p", { class: "quiet" }, gettext("This crystal is full."));
  #undo = acting("undo", "undo", gettext("Undo"), UNDO_KEYS);
  #redo = acting("redo", "redo", gettext("Redo"), REDO_KEYS);

  /**
   * @param {HTMLElement} stage
   * @param {Json} config
   */
  constructor(stage, config) {
    this.config = config;
    this.scene = new Scene(config, {});
    this.layout = layoutOf(this.scene);
    this.details = createDetails(config);
    this.reader = html("div", { class: "reader" }, this.details.element, this.#like, this.#full);
    this.help = html(
      "section",
      { class: "help panel", "aria-label": gettext("Help") },
      acting("help", "close", gettext("Close")),
      brief(config),
    );
    /** @type {(name: string, label: string, ...parts: Element[]) => HTMLElement} */
    const panel = (name, label, ...parts) =>
      html("section", { class: `panel ${name}`, "aria-label": label }, ...parts);
    const tools = [this.#undo, this.#redo, button("help", { class: "plain" }, gettext("Help"))];
    this.root = html(
      "div",
      { class: "crystal", inert: true },
      panel("query", gettext("Criteria"), this.#title, this.#form, this.#inputs, this.#outline),
      panel(
        "middle",
        gettext("Crystal"),
        html("div", { class: "toolbar" }, this.#switches, ...tools),
        html("div", { class: "plot" }, this.#picture, this.#corners, this.#invitation),
        this.#caption,
        this.#selecting,
      ),
      panel("found", gettext("Results"), this.#summary, this.#trouble, this.#list, this.reader),
      this.help,
    );
    this.showHistory(false, false);
    stage.append(this.root);
  }

  /** @param {Json} state */
  draw(state) {
    const scene = (this.scene = new Scene(this.config, state));
    const from = [state.nodes, state.place, state.found, scene.pies, scene.bullsEye];
    const redraw = !this.#drawn.length || from.some((part, i) => part !== this.#drawn[i]);
    this.#drawn = from;
    if (redraw) this.#drawCrystal(scene);
    morph(this.#inputs, inputs(scene));
    morph(this.#form, form(scene));
    morph(this.#rays, rays(scene, this.layout));
    morph(this.#corners, corners(scene, this.layout));
    morph(this.#caption, caption(scene, this.layout));
    morph(this.#summary, summary(scene));
    morph(this.#list, list(scene));
    this.details.draw(state);
    this.reader.hidden = !scene.reading;
    this.#like.hidden = !hasRoom(scene);
    this.#full.hidden = hasRoom(scene);
    this.help.hidden = !scene.help;
  }

  /** @param {Scene} scene */
  #drawCrystal(scene) {
    const { crystal, query, found } = scene;
    const layout = (this.layout = layoutOf(scene));
    const count = crystal.inputs.length;
    const [width, height] = [PLOT.width / ZOOM, PLOT.height / ZOOM];
    const name = nameOf(query, query.open);
    this.#title.textContent =
      query.crystals.size > 1 ? gettext("Criteria of {name}", { name }) : gettext("Criteria");
    this.#trouble.textContent = found.failed
      ? gettext("The search did not answer. It is being tried again, and your query is kept.")
      : "";
    this.#invitation.hidden = count > 0;
    this.#picture.setAttribute(
      "viewBox",
      `${-width / 2} ${-height / 2 - layout.drop} ${width} ${height}`,
    );
    morph(this.#frame, count ? [frame(layout, count), thresholdCircle(scene, layout)] : []);
    morph(this.#icons, icons(scene, layout));
    this.#dots.draw(scene);
    morph(this.#outline, outline(scene));
    morph(this.#switches, switches(scene));
    morph(this.#selecting, selecting(scene));
  }

  /** @type {(undo: boolean, redo: boolean) => void} */
  showHistory(undo, redo) {
    this.#undo.ariaDisabled = String(!undo);
    this.#redo.ariaDisabled = String(!redo);
  }

  /** @type {(selector: string) => boolean} Tells whether there was such an element. */
  focus(selector) {
    const element = /** @type {HTMLElement | null} */ (this.root.querySelector(selector));
    element?.focus();
    return element !== null;
  }
}
