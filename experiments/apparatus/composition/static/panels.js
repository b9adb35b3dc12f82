/** Panels over a view: a clipping's details, its source, and the shortcuts. */

import { html } from "/static/runtime/dom.js";
import { tool } from "/static/runtime/icons.js";
import { gettext } from "/static/runtime/words.js";

import { shortcuts } from "./brief.js";
import { detailsOf } from "./details.js";
import { grown, movedInto } from "./geometry.js";
import { fillSource } from "./source.js";

/** @import { Editor } from "./editor.js" */
/** @import { Item } from "./scene.js" */
/** @import { BoardView } from "./view.js" */

const GAP = 10;

export class Panels {
  /** @type {{name: string, id: string | null, node: HTMLElement, since: number, refresh?: () => void} | null} */
  #open = null;

  /**
   * @param {Editor} editor
   * @param {BoardView} view
   */
  constructor(editor, view) {
    this.editor = editor;
    this.view = view;
    editor.watch(() => {
      if (this.#open?.name !== "details") return;
      if (editor.items.has(this.#open.id ?? "")) this.#open.refresh?.();
      else this.close();
    });
    // The source stays open, so that one can take notes beside it.
    const dismiss = () => this.#open?.name !== "source" && this.close();
    view.board.addEventListener("pointerdown", dismiss, { signal: editor.signal });
  }

  /** @returns {boolean} Whether one was open. */
  close() {
    if (!this.#open) return false;
    const { name, id, node, since } = this.#open;
    this.#open = null;
    if (node.contains(node.ownerDocument.activeElement))
      this.view.board.focus({ preventScroll: true });
    node.remove();
    this.editor.holding.delete("details");
    this.editor.log(`${name}_close`, {
      element: id,
      ms: Math.round(this.editor.trial.now() - since),
    });
    return true;
  }

  /** @param {string} id */
  details(id) {
    const item = this.#clipping(id);
    if (!item) return;
    const { content, refresh } = detailsOf(this.editor, item, () => this.source(id));
    const node = this.#show("details", item.title || gettext("Details"), id, content, refresh);
    this.editor.holding.set("details", id);
    const [width, height, area] = [
      node.offsetWidth,
      node.offsetHeight,
      grown(this.view.area, -GAP),
    ];
    const right = item.x + item.width + GAP;
    const x = right + width <= area.x + area.width ? right : item.x - GAP - width;
    const place = movedInto({ x, y: item.y, width, height }, area);
    node.style.translate = `${place.x}px ${place.y}px`;
  }

  /** @param {string} id */
  source(id) {
    const item = this.#clipping(id);
    if (!item) return;
    const content = html("div", { tabindex: 0 });
    const node = this.#show("source", item.title || gettext("Source"), id, content);
    node.style.translate = `${this.view.area.x + GAP}px ${this.view.area.y + GAP}px`;
    node.style.height = `${this.view.area.height - 2 * GAP}px`;
    content.focus({ preventScroll: true });
    fillSource(content, this.editor.trial, item);
  }

  help() {
    if (this.#open?.name === "help") {
      this.close();
      return;
    }
    const { area } = this.view;
    const node = this.#show(
      "help",
      gettext("Shortcuts"),
      null,
      html("div", {}, shortcuts(this.editor.config)),
    );
    const corner = { x: Infinity, y: Infinity, width: node.offsetWidth, height: node.offsetHeight };
    const { x, y } = movedInto(corner, grown(area, -GAP));
    node.style.translate = `${x}px ${y}px`;
  }

  /** @type {(id: string) => Item | undefined} */
  #clipping(id) {
    const item = this.editor.items.get(id);
    return item?.kind === "annotation" ? undefined : item;
  }

  /**
   * @param {string} name
   * @param {string} title
   * @param {string | null} id
   * @param {HTMLElement} content
   * @param {() => void} [refresh]
   */
  #show(name, title, id, content, refresh) {
    this.close();
    const { editor } = this;
    content.classList.add("content");
    const node = html(
      "section",
      { class: `panel ${name}`, role: "dialog", "aria-label": title, tabindex: -1 },
      html(
        "header",
        {},
        html("h2", { dir: "auto" }, title),
        tool("close", gettext("Close"), () => this.close()),
      ),
      content,
    );
    this.view.root.append(node);
    node.focus({ preventScroll: true });
    this.#open = { name, id, node, since: editor.trial.now(), refresh };
    const item = editor.items.get(id ?? "");
    editor.log(name, item && { element: id, clipping: item.clipping, document: item.document });
    return node;
  }
}
