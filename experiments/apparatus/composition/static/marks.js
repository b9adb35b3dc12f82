/** What the live task draws over a view: the selection, its handles, and drags under way. */

import { html, svg } from "/static/runtime/dom.js";
import { setText } from "/static/runtime/redraw.js";
import { gettext, ngettext } from "/static/runtime/words.js";

import { grown, position } from "./geometry.js";
import { describe } from "./scene.js";
import { boundsOf } from "./shaping.js";

/** @import { Editor } from "./editor.js" */
/** @import { Point, Rect } from "./geometry.js" */
/** @import { BoardView } from "./view.js" */

const HANDLES = ["w", "e", "nw", "ne", "sw", "se"];
const BORDERS = ["n", "e", "s", "w", "nw", "ne", "sw", "se"];

export class Marks {
  #frame = html(
    "div",
    { class: "selection", hidden: true },
    ...HANDLES.map((handle) => html("div", { "data-handle": handle })),
    html("div", { "data-handle": "line", title: gettext("Drag onto something to connect them") }),
  );
  #marquee = html("div", { class: "marquee", hidden: true });
  #line = svg("path", { class: "rubber" });
  #voice = html("div", { class: "visually-hidden", "aria-live": "polite" });

  /**
   * @param {Editor} editor
   * @param {BoardView} view
   */
  constructor(editor, view) {
    this.editor = editor;
    this.view = view;
    view.root.classList.add("live");
    view.board.tabIndex = 0;
    view.board.setAttribute("role", "application");
    view.board.setAttribute("aria-label", gettext("Board. Press the question mark for keyboard shortcuts."));
    view.board.append(this.#frame, this.#marquee, this.#voice);
    view.linkLayer.append(this.#line);
    if (!editor.separated) {
      view.coolNode.append(...BORDERS.map((sides) => html("div", { "data-border": sides })));
    }
    editor.watch(() => this.#draw());
  }

  #draw() {
    const { editor, view } = this;
    for (const [id, { node }] of view.figures)
      node.classList.toggle("selected", editor.selection.has(id));
    for (const [id, node] of view.links) node.classList.toggle("selected", id === editor.link);
    const entries = [...view.items].filter(([id]) => editor.selection.has(id));
    const editable = entries.length > 0 && entries.every(([, item]) => editor.canEdit(item));
    this.#frame.hidden = !editable || view !== editor.view;
    if (editable) {
      position(this.#frame, grown(boundsOf(entries), 3));
      this.#frame.dataset.of = entries.length > 1 ? "many" : entries[0][1].kind;
    }
    const said =
      entries.length > 1
        ? ngettext("{count} selected", "{count} selected", entries.length)
        : entries.map(([, it]) => describe(it)).join();
    setText(this.#voice, said);
  }

  /** @param {string | null} name The drag under way. Its end clears all that it showed. */
  showGesture(name) {
    this.view.board.dataset.gesture = name ?? "";
    if (name) return;
    this.#marquee.hidden = true;
    this.#line.removeAttribute("d");
    this.showTargets([]);
    this.showWelcome(false);
  }

  /** @param {Rect} rect */
  showMarquee(rect) {
    this.#marquee.hidden = false;
    position(this.#marquee, rect);
  }

  /** @type {(from: Point, to: Point) => void} */
  showLine(from, to) {
    this.#line.setAttribute("d", `M${from.x} ${from.y}L${to.x} ${to.y}`);
  }

  /** @param {string[]} ids What letting go would select or connect. */
  showTargets(ids) {
    for (const [id, { node }] of this.view.figures)
      node.classList.toggle("target", ids.includes(id));
  }

  /** @param {boolean} welcome Whether letting go would collect. */
  showWelcome(welcome) {
    this.view.coolNode.classList.toggle("welcome", welcome);
  }
}
