/** Going through a chart's marks by keyboard. The cursor is what pointing at one would be. */

import { ARROWS, towards } from "/static/runtime/arrows.js";
import { pointOn } from "/static/runtime/stage.js";
import { SCATTER, points } from "./charts.js";
import { toggled } from "./parts.js";
import { graphOf } from "./regions.js";
import { canvas } from "./view.js";

/** @import { Editor } from "./editor.js" */

/** @typedef {{x: number, y: number, id?: string, row?: number, side?: number}} Mark */

/** @type {(editor: Editor, chart: string | undefined) => Mark[]} */
function marksOf({ scene }, chart) {
  if (chart === "field") return scene.field.particles.map(({ id, x, y }) => ({ id, x, y }));
  if (chart === "scatter") return points(scene).flatMap((it, row) => (it ? { row, x: it[0], y: it[1] } : []));
  const solid = graphOf(scene).spots.filter((it) => !it.echo);
  return solid.map(({ insight, x, y, side }) => ({ id: insight.id, x, y, ...(side && { side }) }));
}

/** @type {(editor: Editor, signal: AbortSignal) => void} */
export function attachKeyboard(editor, signal) {
  const { scene, view } = editor;

  /** @type {(mark: Mark, only: boolean) => void} */
  const take = ({ id, row = 0 }, only) => {
    if (id) editor.select(only ? [...scene.selected, id] : toggled([...scene.selected], id), "key");
    else
      editor.pick(only ? [...new Set([...scene.data.picked, row])] : toggled(scene.data.picked, row), "key");
  };

  /** @type {(chart: HTMLElement, mark: Mark) => void} */
  const moveTo = (chart, { x, y, ...what }) => {
    if (y < chart.scrollTop + 30 || y > chart.scrollTop + chart.clientHeight - 30)
      chart.scrollTop = y - chart.clientHeight / 2;
    const box = chart.getBoundingClientRect();
    const corner = pointOn({ clientX: box.x, clientY: box.y }, view.root, canvas.width);
    editor.hover({
      ...what,
      left: Math.round(corner.x + Math.min(x, SCATTER.width)),
      top: Math.round(corner.y + y - chart.scrollTop),
    });
  };

  /** @param {KeyboardEvent} event */
  const press = (event) => {
    const chart = /** @type {HTMLElement} */ (event.target);
    if (event.key === "Escape" && scene.state.hover) return editor.hover(null);
    if (!chart.dataset.walk || event.altKey || event.ctrlKey || event.metaKey) return;
    const marks = marksOf(editor, chart.dataset.walk);
    const { id, row, side } = scene.state.hover ?? {};
    const index = marks.findIndex((it) => it.id === id && it.row === row && it.side === side);
    const turn = { PageDown: 1, PageUp: -1 }[event.key];
    if (event.key in ARROWS || turn) {
      // Marks in one place are reached only by the page keys.
      const next =
        index < 0
          ? marks[0]
          : turn
            ? marks.at((index + turn) % marks.length)
            : towards(marks, marks[index], ARROWS[event.key], (ahead, aside) => ahead + 2 * aside);
      if (next) moveTo(chart, next);
      if (next && event.shiftKey) take(next, true);
    } else if ((event.key === "Enter" || event.key === " ") && index >= 0) take(marks[index], false);
    else if (event.key !== "Escape") return;
    else if (chart.dataset.walk === "scatter") editor.pick([], "clear");
    else editor.select([], "clear");
    event.preventDefault();
  };

  view.root.addEventListener("keydown", press, { signal });
  view.root.addEventListener(
    "focusout",
    (event) =>
      /** @type {HTMLElement} */ (event.target).dataset.walk && queueMicrotask(() => editor.hover(null)),
    { signal },
  );
}
