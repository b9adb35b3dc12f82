/**
 * `windows: real`: the stream in a browser window of its own.
 *
 * That window runs no script. This page draws into it, so the trial keeps its one writer.
 */

import { dataAt, html } from "/static/runtime/dom.js";
import { setSize } from "/static/runtime/stage.js";
import { gettext, LANGUAGE } from "/static/runtime/words.js";

import { centre, holds } from "./geometry.js";
import { rounded } from "./pointer.js";
import { moved } from "./shaping.js";
import { BoardView, TITLES } from "./view.js";

/** @import { Editor } from "./editor.js" */
/** @import { Point } from "./geometry.js" */
/** @import { Marks } from "./marks.js" */

const DRAG_TYPE = "application/x-clipping";
const TITLE_BAR = 30;
const POLL_MS = 500;
const SAMPLE_MS = 100;

export class StreamWindow {
  /** @type {Window | null} */
  #window = null;
  /** @type {BoardView | null} */
  view = null;
  /** @type {{id: string, from: Point} | null} */
  #carried = null;
  #button = html("button", { type: "button", class: "button primary" });

  /**
   * @param {Editor} editor
   * @param {Marks} marks
   * @param {(view: BoardView) => void} equip Adds to a view what works without authoring.
   */
  constructor(editor, marks, equip) {
    this.editor = editor;
    this.marks = marks;
    this.equip = equip;
    const { signal, view } = editor;
    view.showOnly("cool");
    const advice = gettext("Clippings appear in the other window. Drag them from there into this one.");
    view.hotNode.append(html("div", { class: "elsewhere" }, html("p", {}, advice), this.#button));
    this.#button.addEventListener("click", () => this.#open());
    this.#receiveDrops();
    view.watch(() => this.view?.draw(editor.trial.state));
    // No event reliably tells that a window has closed.
    const poll = setInterval(() => this.#window?.closed && this.#close(), POLL_MS);
    window.addEventListener("pagehide", () => this.#close(), { signal });
    signal.addEventListener("abort", () => {
      clearInterval(poll);
      this.#close();
    });
    this.#open();
  }

  #open() {
    if (this.#window && !this.#window.closed) {
      this.#window.focus();
      return;
    }
    const { config, view } = this.editor;
    // It opens over the place of the pane that it replaces, at the same scale.
    const box = view.hotNode.getBoundingClientRect();
    const left = window.screenX + box.left;
    const top = window.screenY + window.outerHeight - window.innerHeight + box.top - TITLE_BAR;
    const place = Object.entries({ left, top, width: box.width, height: box.height });
    const features = place.map(([name, value]) => `${name}=${Math.round(value)}`).join();
    this.#window = window.open("", "_blank", `popup,${features}`);
    this.#button.textContent = this.#window ? gettext("Show the clippings") : gettext("Open the clippings window");
    this.editor.log("window", { open: this.#window !== null, blocked: this.#window === null });
    if (!this.#window) return;

    const stage = furnish(this.#window, config.hot);
    this.view = new BoardView(stage, config);
    this.view.showOnly("hot");
    this.view.draw(this.editor.trial.state);
    this.equip(this.view);
    this.view.watch(() => this.editor.notify());
    logPointer(this.editor, this.view);
    this.#sendDrags(this.view);
    for (const type of ["focus", "blur"]) {
      this.#window.addEventListener(type, () =>
        this.editor.log("window_focus", { focused: type === "focus" }),
      );
    }
    this.view.board.focus();
  }

  #close() {
    if (!this.#window) return;
    this.#window.close();
    [this.#window, this.view] = [null, null];
    this.#button.textContent = gettext("Open the clippings window");
    this.editor.holding.clear();
    this.editor.log("window", { open: false, blocked: false });
  }

  /** @param {BoardView} view The browser's own drag and drop is all that can leave a window. */
  #sendDrags(view) {
    const { editor } = this;
    view.board.addEventListener("pointerdown", (event) => {
      const id = dataAt(event, "element");
      const node = view.figures.get(id ?? "")?.node;
      if (node) node.draggable = true;
      if (!(/** @type {Element} */ (event.target).closest("button"))) editor.select(id ? [id] : []);
      this.#carried = id ? { id, from: view.pointAt(event) } : null;
    });
    view.board.addEventListener("dragstart", (event) => {
      if (!this.#carried || !event.dataTransfer) return;
      event.dataTransfer.setData(DRAG_TYPE, this.#carried.id);
      event.dataTransfer.effectAllowed = "move";
      editor.log("drag_start", { elements: [this.#carried.id], ...rounded(this.#carried.from) });
    });
    view.board.addEventListener("dragend", (event) => {
      // The two windows' events come in no fixed order, so a drop may still be on its way.
      if (!this.#carried || event.dataTransfer?.dropEffect !== "none") return;
      editor.log("drag_cancel", { elements: [this.#carried.id] });
    });
  }

  #receiveDrops() {
    const { editor, marks } = this;
    const { view, signal } = editor;
    /** @param {DragEvent} event */
    const over = (event) => {
      const ours = event.dataTransfer?.types.includes(DRAG_TYPE) === true;
      const welcome = ours && holds(editor.cool, view.pointAt(event));
      marks.showWelcome(welcome);
      if (welcome) event.preventDefault();
    };
    /** @param {DragEvent} event */
    const drop = (event) => {
      event.preventDefault();
      marks.showWelcome(false);
      const id = event.dataTransfer?.getData(DRAG_TYPE) ?? "";
      const item = editor.items.get(id);
      if (!item) return;
      const [from, to] = [this.#carried?.from ?? centre(item), view.pointAt(event)];
      const change = moved(editor, [[id, item]], { x: to.x - from.x, y: to.y - from.y });
      this.#carried = null;
      editor.commit("drag_end", { elements: [id], ...rounded(to) }, change);
    };
    view.board.addEventListener("dragenter", over, { signal });
    view.board.addEventListener("dragover", over, { signal });
    view.board.addEventListener("dragleave", () => marks.showWelcome(false), { signal });
    view.board.addEventListener("drop", drop, { signal });
  }
}

/** @type {(editor: Editor, view: BoardView) => void} The runtime samples only its own window. */
function logPointer(editor, view) {
  let last = -Infinity;
  view.board.addEventListener("pointermove", (event) => {
    if (event.timeStamp - last < SAMPLE_MS) return;
    last = event.timeStamp;
    editor.log("pointer", { ...rounded(view.pointAt(event)), buttons: event.buttons, window: 2 });
  });
}

/**
 * Give a blank window this page's styles, and a stage that keeps one part of the board in sight.
 * @param {Window} blank
 * @param {import("./geometry.js").Rect} part
 */
function furnish(blank, part) {
  const { head, body } = blank.document;
  blank.document.title = TITLES.hot;
  blank.document.documentElement.lang = LANGUAGE;
  for (const { href } of document.styleSheets) {
    if (href) head.append(html("link", { rel: "stylesheet", href }));
  }
  const stage = html("div", { class: "stage" });
  setSize(stage, { width: part.x + part.width, height: part.y + part.height });
  body.className = "composition-window";
  body.append(stage);
  const fit = () => {
    const scale = Math.min(blank.innerWidth / part.width, blank.innerHeight / part.height);
    stage.style.transform = `scale(${scale}) translate(${-part.x}px, ${-part.y}px)`;
  };
  blank.addEventListener("resize", fit);
  fit();
  return stage;
}
