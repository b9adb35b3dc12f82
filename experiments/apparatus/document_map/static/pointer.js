/** The mouse, pen or finger: selecting on the map, and carrying comments to a category. */

import { dataAt, html } from "/static/runtime/dom.js";
import { adds } from "/static/runtime/presses.js";
import { pointOn } from "/static/runtime/stage.js";
import { gettext, ngettext } from "/static/runtime/words.js";

import { nearest, within } from "./geometry.js";

/** @import { Drag } from "/static/runtime/presses.js" */
/** @import { Cursor } from "./cursor.js" */
/** @import { Sorter } from "./sorter.js" */

/** How far from a dot's centre a press still hits it. */
const REACH_PX = { click: 15, tap: 27 };

/** @type {(press: PointerEvent) => boolean} Neither another button nor a second finger. */
const isMain = (press) => press.button === 0 && press.isPrimary;

/** @type {(sorter: Sorter, cursor: Cursor) => void} */
export function attachMap(sorter, cursor) {
  const { map, dots, reader } = sorter.view;
  /** @param {PointerEvent} event */
  const dotAt = (event) => {
    const reach = event.pointerType === "touch" ? REACH_PX.tap : REACH_PX.click;
    return nearest(dots.values(), map.pointAt(event), reach / map.scale)?.id;
  };

  /** @type {string | undefined} */
  let hovered;
  /** @param {string | undefined} dot */
  const hover = (dot) => {
    if (dot === hovered) return;
    hovered = dot;
    map.flag("lit", dot ? [dot] : []);
    map.node.classList.toggle("on-dot", Boolean(dot));
    for (const [id, { node }] of reader.cards) node.classList.toggle("lit", id === dot);
    if (dot) sorter.emit("hover", { dot });
  };
  map.node.onpointermove = (event) => hover(event.buttons ? undefined : dotAt(event));
  map.node.onpointerleave = () => hover(undefined);

  map.node.onmousedown = (event) => event.preventDefault();
  map.node.onpointerdown = (press) => {
    if (!isMain(press)) return;
    const dot = dotAt(press);
    const click = () => {
      if (!adds(press)) sorter.select(dot ? [dot] : [], "click");
      else if (dot) sorter.toggle(dot, "click");
    };
    const drag = () => {
      // Only a press right on a dot carries it, so that a rectangle can start in a crowd.
      // A finger cannot be that exact, so it also carries a selected dot that it is near.
      const near = press.pointerType === "touch" && sorter.scene.selected.has(dot ?? "");
      if (!dot || !(near || dataAt(press, "dot") === dot) || adds(press)) return rectangle(sorter, press);
      if (!sorter.scene.selected.has(dot)) sorter.select([dot], "click");
      return carry(sorter, sorter.scene.assigned.has(dot) ? sorter.selected : sorter.batch);
    };
    sorter.presses.follow(press, drag, click);
    cursor.toDot(dot);
  };
}

/** @type {(sorter: Sorter, cursor: Cursor) => void} */
export function attachReader(sorter, cursor) {
  const { map, reader } = sorter.view;
  const { list } = reader;
  list.onscroll = () => sorter.noteRead();
  list.onpointerover = (event) => map.flag("lit", [dataAt(event, "comment") ?? ""]);
  list.onpointerleave = () => map.flag("lit", []);
  // Number keys follow the focus, so a click on a card's button must leave it where it is.
  list.onmousedown = (event) => {
    if (dataAt(event, "action")) event.preventDefault();
  };
  list.onpointerdown = (press) => {
    const dot = dataAt(press, "comment");
    if (!dot || dataAt(press, "action") || !isMain(press)) return;
    sorter.presses.follow(press, () => carry(sorter, [dot]));
  };
  list.onclick = (event) => {
    const [dot, action] = [dataAt(event, "comment"), dataAt(event, "action")];
    // The second half of a double click would take back the first, or hit the next card.
    if (!dot || !action || (event.detail > 1 && action !== "close")) return;
    cursor.toDot();
    const category = sorter.category(dataAt(event, "choice"));
    if (action === "assign" && category) sorter.assign([dot], category);
    if (action === "unassign") sorter.unassign([dot]);
    if (action === "make") sorter.make([dot]);
    if (action === "close") sorter.toggle(dot, "click");
  };
}

/** @type {(sorter: Sorter, press: PointerEvent) => Drag} */
function rectangle(sorter, press) {
  const { map, dots } = sorter.view;
  const from = map.pointAt(press);
  const box = map.field.appendChild(html("div", { class: "box", "aria-hidden": "true" }));
  /** @param {PointerEvent} event */
  const caught = (event) => within(dots.values(), from, map.pointAt(event));
  return {
    move(event) {
      const to = map.pointAt(event);
      Object.assign(box.style, {
        left: `${Math.min(from.x, to.x) * map.scale}px`,
        top: `${Math.min(from.y, to.y) * map.scale}px`,
        width: `${Math.abs(from.x - to.x) * map.scale}px`,
        height: `${Math.abs(from.y - to.y) * map.scale}px`,
      });
      map.flag("caught", caught(event));
    },
    drop(event) {
      sorter.select([...(adds(press) ? sorter.selected : []), ...caught(event)], "rectangle");
    },
    clear() {
      box.remove();
      map.flag("caught", []);
    },
  };
}

/** @type {(sorter: Sorter, dots: string[]) => Drag} */
function carry(sorter, dots) {
  const { root } = sorter.view;
  const load = root.appendChild(html("div", { class: "load" }, ngettext("{count} comment", "{count} comments", dots.length)));
  root.classList.add("carrying");
  /** @param {PointerEvent} event */
  const targetAt = ({ clientX, clientY }) =>
    document.elementFromPoint(clientX, clientY)?.closest("[data-drop]");
  const unmark = () => root.querySelector(".target")?.classList.remove("target");
  return {
    move(event) {
      const { x, y } = pointOn(event, root, root.offsetWidth);
      Object.assign(load.style, { left: `${x}px`, top: `${y}px` });
      unmark();
      targetAt(event)?.classList.add("target");
    },
    drop(event) {
      const target = targetAt(event);
      if (!target) return sorter.say(gettext("To sort a comment, drop it on a category at the right."));
      const category = sorter.category(target.getAttribute("data-drop") ?? "");
      if (category) sorter.assign(dots, category);
      else sorter.make(dots);
    },
    clear() {
      load.remove();
      unmark();
      root.classList.remove("carrying");
    },
  };
}
