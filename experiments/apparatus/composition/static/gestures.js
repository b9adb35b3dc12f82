/** What each kind of drag does. */

import { connect, idsOf } from "./commands.js";
import { centre, exit, holds, overlap, spanning } from "./geometry.js";
import { boardOf, layerOf } from "./scene.js";
import { boundsOf, moved, reflowed, scaled, stretched } from "./shaping.js";

/** @import { Json } from "/static/runtime/apparatus.js" */
/** @import { Change } from "/static/runtime/changes.js" */
/** @import { Editor } from "./editor.js" */
/** @import { Point } from "./geometry.js" */
/** @import { Marks } from "./marks.js" */

/**
 * It is logged as `name`_start, then `name`_end or `name`_cancel.
 * @typedef {object} Gesture
 * @property {string} name
 * @property {Json} data
 * @property {(to: Point) => Change | null} move Gives the change so far, which is shown.
 * @property {(to: Point) => Change | null} [drop] Gives the change to make, if not that of `move`.
 */

/** @type {(from: Point, to: Point) => Point} */
const offset = (from, to) => ({ x: to.x - from.x, y: to.y - from.y });

/** @type {(editor: Editor, marks: Marks, from: Point) => Gesture} */
export function dragging(editor, marks, from) {
  const entries = editor.selected;
  const crossing = entries.length > editor.editable.length;
  const area = crossing ? boardOf(editor.config) : editor.area;
  const start = centre(boundsOf(entries));
  /** @type {(to: Point) => boolean} */
  const arrives = (to) =>
    holds(editor.cool, { x: start.x + to.x - from.x, y: start.y + to.y - from.y });
  return {
    name: "drag",
    data: { elements: idsOf(entries) },
    move(to) {
      marks.showWelcome(!holds(editor.cool, start) && arrives(to));
      return moved(editor, entries, offset(from, to), area);
    },
    drop: (to) => (crossing && !arrives(to) ? null : moved(editor, entries, offset(from, to))),
  };
}

/** @type {(editor: Editor, handle: string, from: Point) => Gesture} */
export function resizing(editor, handle, from) {
  const entries = editor.editable;
  const box = boundsOf(entries);
  const [signX, signY] = [handle.includes("w") ? -1 : 1, handle.includes("n") ? -1 : 1];
  const anchor = {
    x: box.x + (signX < 0 ? box.width : 0),
    y: box.y + (signY < 0 ? box.height : 0),
  };
  return {
    name: "resize",
    data: { elements: idsOf(entries), handle },
    move(to) {
      const by = offset(from, to);
      const [wide, tall] = [box.width + signX * by.x, box.height + signY * by.y];
      if (handle.length === 2) {
        // The pointer's place along the diagonal.
        const factor = (wide * box.width + tall * box.height) / (box.width ** 2 + box.height ** 2);
        return scaled(editor, entries, factor, anchor);
      }
      return editor.edited(entries, (item) => {
        const { width: wanted } = reflowed(editor, item, { width: wide });
        const keys = { width: wanted, x: signX < 0 ? anchor.x - wanted : item.x };
        const { x, y, width, height } = reflowed(editor, item, keys);
        return { x, y, width, height, wrapped: true };
      });
    },
  };
}

/** @type {(editor: Editor, sides: string, from: Point) => Gesture} */
export const stretching = (editor, sides, from) => ({
  name: "border",
  data: { sides },
  move: (to) => ({
    spaces: { cool: stretched(editor.config, editor.cool, sides, offset(from, to)) },
  }),
});

/** @type {(editor: Editor, marks: Marks, from: Point) => Gesture} */
export function lassoing(editor, marks, from) {
  /** @type {(to: Point) => string[]} */
  const caught = (to) =>
    idsOf(
      [...editor.items].filter(([, it]) => editor.canEdit(it) && overlap(it, spanning(from, to))),
    );
  return {
    name: "marquee",
    data: {},
    move(to) {
      marks.showMarquee(spanning(from, to));
      marks.showTargets(editor.withGroups(caught(to)));
      return null;
    },
    drop(to) {
      editor.select([...editor.selection, ...caught(to)]);
      return null;
    },
  };
}

/** @type {(editor: Editor, marks: Marks) => Gesture} */
export function connecting(editor, marks) {
  const [source] = editor.editable;
  /** @param {Point} to */
  const targetAt = (to) =>
    [...editor.items]
      .filter(([id, item]) => id !== source[0] && editor.canEdit(item) && holds(item, to))
      .sort(([, a], [, b]) => layerOf(b) - layerOf(a))
      .slice(0, 1);
  return {
    name: "line",
    data: { element: source[0] },
    move(to) {
      marks.showLine(exit(source[1], to), to);
      marks.showTargets(idsOf(targetAt(to)));
      return null;
    },
    drop(to) {
      connect(editor, [source, ...targetAt(to)]);
      return null;
    },
  };
}
