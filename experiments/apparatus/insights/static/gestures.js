/** Clicking, dragging and pointing in the charts, by mouse, pen or touch. */

import { clamp } from "/static/runtime/numbers.js";
import { adds, hasTravelled } from "/static/runtime/presses.js";

import { pointOn } from "/static/runtime/stage.js";
import { PARALLEL, SCATTER, axisAt, points } from "./charts.js";
import { FIELD } from "./packing.js";
import { styled, toggled } from "./parts.js";
import { SIMILARITIES } from "./similarity.js";
import { canvas } from "./view.js";
import { STAR, spoke } from "./weights.js";

/** @import { Editor } from "./editor.js" */

/** @typedef {{x: number, y: number}} Point */
/** @typedef {{from: Point, to: Point, adding: boolean, moved: boolean, done: boolean}} Drag */

const DRAG_MS = 70;
const DWELL_MS = 90;
const REACH = 11;

/** @type {(drag: Drag, x: number, y: number) => boolean} */
const inside = ({ from, to }, x, y) => (x - from.x) * (x - to.x) <= 0 && (y - from.y) * (y - to.y) <= 0;

/** @type {(editor: Editor, at: Point) => number | undefined} */
function rowAt({ scene }, { x, y }) {
  const away = points(scene).map((it) => (it ? Math.hypot(it[0] - x, it[1] - y) : Infinity));
  const least = Math.min(...away);
  return least <= REACH ? away.indexOf(least) : undefined;
}

/**
 * For each surface, its width and what makes a handler for one drag on it.
 * @type {Record<string, [number, (editor: Editor, surface: Element) => (drag: Drag) => void]>}
 */
const SURFACES = {
  field: [FIELD.width, dragOnField],
  scatter: [SCATTER.width, dragOnScatterplot],
  parallel: [PARALLEL.width, dragOnAxis],
  star: [STAR.width, dragOnStar],
};

/** @type {(editor: Editor, surface: Element) => (drag: Drag) => void} */
function dragOnField(editor, surface) {
  const { scene, view } = editor;
  const before = [...scene.selected];
  const band = /** @type {HTMLElement} */ (surface.querySelector(".band"));
  return (drag) => {
    const { from, to, adding, moved, done } = drag;
    band.hidden = done || !moved;
    styled(band, {
      left: Math.min(from.x, to.x),
      top: Math.min(from.y, to.y),
      width: Math.abs(to.x - from.x),
      height: Math.abs(to.y - from.y),
    });
    if (!done) return;
    if (moved)
      return editor.select(
        scene.field.particles.filter((it) => inside(drag, it.x, it.y)).map((it) => it.id),
        "box",
        adding,
      );
    const id = view.field.at(to.x, to.y);
    const disc = scene.field.clusters.find((it) => Math.hypot(it.x - to.x, it.y - to.y) <= it.radius);
    if (id) editor.select(adding ? toggled(before, id) : [id], "click");
    else editor.select(disc?.ids ?? [], "label", adding);
  };
}

/** @type {(editor: Editor) => (drag: Drag) => void} */
function dragOnScatterplot(editor) {
  const before = editor.scene.data.picked;
  return (drag) => {
    const { from, to, adding, moved, done } = drag;
    if (moved) {
      const caught = points(editor.scene).flatMap((it, row) =>
        it && inside(drag, it[0], it[1]) ? row : [],
      );
      editor.pick([...new Set([...(adding ? before : []), ...caught])], "box", {
        box: [from.x, from.y, to.x, to.y].map(Math.round),
      });
    } else if (done) {
      const row = rowAt(editor, to);
      if (row !== undefined) editor.pick(adding ? toggled(before, row) : [row], "click");
      else if (!adding) editor.pick([], "click");
    }
  };
}

/** @type {(editor: Editor) => (drag: Drag) => void} An item must be within every axis's brush. */
function dragOnAxis(editor) {
  const { table, axes, brushes } = editor.scene.data;
  return ({ from, to, moved, done }) => {
    const axis = axes.find(
      (_, i) => Math.abs(axisAt(i, axes.length) - from.x) <= PARALLEL.width / axes.length / 2,
    );
    if (!axis || !(moved || done)) return;
    const [low, high] = [Math.max(from.y, to.y), Math.min(from.y, to.y)].map((y) => {
      const share = clamp((PARALLEL.bottom - y) / (PARALLEL.bottom - PARALLEL.top), 0, 1);
      return share === 1 ? axis.high : axis.low + share * (axis.high - axis.low);
    });
    const all = [...brushes.filter((it) => it.axis !== axis), ...(moved ? [{ axis, low, high }] : [])];
    const rows = [...table.items.keys()].filter((row) =>
      all.every((it) => (it.axis.values[row] ?? NaN) >= it.low && (it.axis.values[row] ?? NaN) <= it.high),
    );
    editor.pick(all.length ? rows : [], "axis", {
      brushes: Object.fromEntries(all.map((it) => [it.axis.name, [it.low, it.high]])),
    });
  };
}

/** @type {(editor: Editor) => (drag: Drag) => void} */
function dragOnStar(editor) {
  /** @type {(at: Point, index: number) => number} */
  const along = ({ x, y }, index) => (x - STAR.x) * spoke(index).x + (y - STAR.y) * spoke(index).y;
  return ({ from, to }) => {
    const reaches = SIMILARITIES.map((_, index) => along(from, index));
    const index = reaches.indexOf(Math.max(...reaches));
    const share = clamp((along(to, index) - STAR.inner) / (STAR.outer - STAR.inner), 0, 1);
    editor.weigh({ ...editor.scene.dials, [SIMILARITIES[index]]: Math.round(share * 20) / 20 });
  };
}

/** @type {(editor: Editor, signal: AbortSignal) => void} */
export function attachPointer(editor, signal) {
  const { view, scene } = editor;
  const { root } = view;
  let dragging = false;
  let dwell = 0;
  signal.addEventListener("abort", () => clearTimeout(dwell));

  /** @param {PointerEvent} down */
  const press = (down) => {
    const target = /** @type {Element} */ (down.target);
    const adding = adds(down);
    const surface = target.closest("[data-drag]");
    if (down.button || dragging || !surface) return;
    const [width, begin] = SURFACES[surface.getAttribute("data-drag") ?? ""];
    const [handle, from, over] = [
      begin(editor, surface),
      pointOn(down, surface, width),
      new AbortController(),
    ];
    const options = { signal: AbortSignal.any([signal, over.signal]) };
    let [moved, last] = [false, 0];
    /** @param {PointerEvent} event */
    const step = (event) => {
      if (event.pointerId !== down.pointerId) return;
      const [to, done] = [pointOn(event, surface, width), event.type !== "pointermove"];
      moved ||= hasTravelled(down, event);
      if (done) over.abort();
      dragging = !done;
      if (!done && event.timeStamp - last < DRAG_MS && surface.getAttribute("data-drag") !== "field") return;
      last = event.timeStamp;
      if (event.type !== "pointercancel") handle({ from, to, adding, moved, done });
    };
    dragging = true;
    clearTimeout(dwell);
    editor.hover(null);
    for (const type of /** @type {const} */ (["pointermove", "pointerup", "pointercancel"]))
      addEventListener(type, step, options);
  };

  /** @param {PointerEvent} event */
  const pointed = (event) => {
    const target = /** @type {Element} */ (event.target);
    const [surface, item] = [
      target.closest("[data-drag]"),
      target.closest("[data-row]")?.getAttribute("data-row"),
    ];
    const name = surface?.getAttribute("data-drag");
    const at = surface ? pointOn(event, surface, SCATTER.width) : { x: 0, y: 0 };
    const id =
      name === "field"
        ? view.field.at(at.x, at.y)
        : target.closest("[data-insight]")?.getAttribute("data-insight");
    const row = item ? Number(item) : name === "scatter" ? rowAt(editor, at) : undefined;
    const { x, y } = pointOn(event, root, canvas.width);
    const place = { left: Math.round(item ? 250 : x), top: Math.round(y) };
    const right = scene.view === "regions" && scene.state.regions?.b && x > 670;
    return id ? { id, ...place, ...(right && { side: 1 }) } : row === undefined ? null : { row, ...place };
  };

  /** @param {PointerEvent} event */
  const point = (event) => {
    clearTimeout(dwell);
    if (dragging || event.pointerType === "touch") return;
    dwell = setTimeout(() => editor.hover(event.type === "pointerleave" ? null : pointed(event)), DWELL_MS);
  };

  /** @param {MouseEvent} event */
  const click = (event) => {
    const target = /** @type {Element} */ (event.target);
    const id = target.closest("[data-insight]")?.getAttribute("data-insight");
    if (!id || target.closest("label, [data-drag]")) return;
    const adding = adds(event);
    editor.select(adding ? toggled([...scene.selected], id) : [id], "click");
  };

  root.addEventListener("pointerdown", press, { signal });
  root.addEventListener("pointermove", point, { signal });
  root.addEventListener("pointerleave", point, { signal });
  root.addEventListener("click", click, { signal });
  // The keyboard takes the cursor over from a pointer that has just come to rest.
  root.addEventListener("keydown", () => clearTimeout(dwell), { signal });
}
