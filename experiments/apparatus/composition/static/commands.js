/** The tools that act on the selection at once, from the toolbar or a key. */

import { asObject } from "/static/runtime/reading.js";
import { centre, emptiestPlace, grown, holds, movedInto } from "./geometry.js";
import { linksOf } from "./scene.js";
import { boundsOf, moved, reflowed, scaled, stretched, TYPE_SIZES } from "./shaping.js";
import { sizeOf } from "./type.js";

/** @import { Json } from "/static/runtime/apparatus.js" */
/** @import { Change } from "/static/runtime/changes.js" */
/** @import { Editor } from "./editor.js" */
/** @import { Point, Rect } from "./geometry.js" */
/** @import { Entries } from "./shaping.js" */

/** @type {(entries: Entries) => string[]} */
export const idsOf = (entries) => entries.map(([id]) => id);

/**
 * @param {Editor} editor
 * @param {string} type
 * @param {Json} data
 * @param {(entries: Entries) => Change} change
 * @param {string} [run]
 */
function onSelection(editor, type, data, change, run) {
  const entries = editor.editable;
  if (entries.length)
    editor.commit(type, { elements: idsOf(entries), ...data }, change(entries), run);
}

/** @type {(editor: Editor, by: Point) => void} */
export const nudge = (editor, by) =>
  onSelection(editor, "move", {}, (entries) => moved(editor, entries, by), "move");

/** @type {(editor: Editor, factor: number) => void} */
export const scale = (editor, factor) =>
  onSelection(
    editor,
    "resize",
    {},
    (all) => scaled(editor, all, factor, centre(boundsOf(all))),
    "resize",
  );

/** @type {(editor: Editor, keys: Json, run?: string) => void} Set `color` or `opacity`. */
export const restyle = (editor, keys, run) =>
  onSelection(editor, "style", keys, (entries) => editor.edited(entries, () => keys), run);

/** @type {(editor: Editor, step: 1 | -1) => void} */
export function stepType(editor, step) {
  const entries = editor.editable.filter(([, item]) => item.kind !== "image");
  const change = editor.edited(entries, (item) => {
    const old = sizeOf(item, editor.config);
    const next = step > 0 ? TYPE_SIZES.find((s) => s > old) : TYPE_SIZES.findLast((s) => s < old);
    const size = next ?? old;
    const { x, y, width, height } = reflowed(editor, item, {
      size,
      width: (item.width * size) / old + 1,
    });
    return next ? { x, y, width, height, size } : {};
  });
  if (entries.length) editor.commit("style", { elements: idsOf(entries), step }, change);
}

/** @type {(editor: Editor, to: "front" | "back") => void} */
export function stack(editor, to) {
  onSelection(editor, "stack", { to }, (entries) => {
    const lowest = Math.min(...[...editor.items.values()].map((item) => item.z));
    const first = to === "front" ? editor.top : lowest - entries.length;
    const ordered = entries.toSorted(([, a], [, b]) => a.z - b.z);
    return editor.edited(ordered, (_, index) => ({ z: first + index }));
  });
}

/** @param {Editor} editor */
export function remove(editor) {
  const { link } = editor;
  if (link) editor.commit("disconnect", { links: [link] }, { links: { [link]: null } });
  onSelection(editor, "delete", {}, (entries) => ({
    elements: Object.fromEntries(entries.map(([id]) => [id, null])),
  }));
}

/** @type {(entries: Entries) => boolean} */
export const isOneGroup = (entries) =>
  entries.length > 0 && entries.every(([, { group }]) => group && group === entries[0][1].group);

/** @param {Editor} editor */
export function toggleGroup(editor) {
  const group = isOneGroup(editor.editable) ? null : editor.newId("g");
  if (group && editor.editable.length < 2) return;
  onSelection(editor, group ? "group" : "ungroup", {}, (all) =>
    editor.edited(all, () => ({ group })),
  );
}

/** @type {(editor: Editor, ids: string[]) => string[]} The lines with both ends among these. */
const linksAmong = (editor, ids) =>
  linksOf(editor.trial.state)
    .filter(([, { from, to }]) => ids.includes(from) && ids.includes(to))
    .map(([id]) => id);

/**
 * The lines that are lacking to join elements into one whole, shortest first.
 * @param {Editor} editor
 * @param {Entries} entries
 */
export function missingLinks(editor, entries) {
  const pairs = entries.flatMap(([from, a], index) =>
    entries.slice(index + 1).map(([to, b]) => {
      const [p, q] = [centre(a), centre(b)];
      return { from, to, length: Math.hypot(p.x - q.x, p.y - q.y) };
    }),
  );
  const parts = new Map(entries.map(([id]) => [id, id]));
  /** @type {(link: {from: string, to: string}) => boolean} */
  const join = ({ from, to }) => {
    const [kept, merged] = [parts.get(from), parts.get(to)];
    if (!kept || !merged || kept === merged) return false;
    for (const [id, part] of parts) if (part === merged) parts.set(id, kept);
    return true;
  };
  for (const [, link] of linksOf(editor.trial.state)) join(link);
  return pairs.sort((a, b) => a.length - b.length).filter(join);
}

/** @type {(editor: Editor, entries: Entries) => void} */
export function connect(editor, entries) {
  const name = editor.newId("l");
  const links = Object.fromEntries(
    missingLinks(editor, entries).map(({ from, to }, index) => [`${name}-${index}`, { from, to }]),
  );
  const data = { elements: idsOf(entries), links: Object.keys(links) };
  if (data.links.length)
    editor.commit("connect", data, { ...editor.edited(entries, () => ({})), links });
}

/** @param {Editor} editor */
export function toggleConnection(editor) {
  const entries = editor.editable;
  const links = editor.link ? [editor.link] : linksAmong(editor, idsOf(entries));
  if (missingLinks(editor, entries).length) connect(editor, entries);
  else if (links.length) {
    editor.commit(
      "disconnect",
      { links },
      { links: Object.fromEntries(links.map((id) => [id, null])) },
    );
  }
}

/** @type {(editor: Editor, rect: Rect) => Rect} Near the middle of the cool space, covering least. */
export function freePlace(editor, rect) {
  const { cool } = editor;
  const middle = centre(cool);
  const wanted = { ...rect, x: middle.x - rect.width / 2, y: middle.y - rect.height / 2 };
  const others = [...editor.items.values()].map((item) => grown(item, 10));
  return emptiestPlace(wanted, grown(cool, -28), others) ?? movedInto(wanted, cool);
}

/**
 * The keyboard's drag and drop.
 * @param {Editor} editor
 * @returns {boolean} Whether the selection had anything outside the cool space.
 */
export function collect(editor) {
  const outside = editor.selected.filter(
    ([, item]) => item.kind !== "annotation" && !holds(editor.cool, centre(item)),
  );
  for (const [id, item] of outside) {
    const { x, y } = freePlace(editor, item);
    editor.commit(
      "collect",
      { elements: [id] },
      editor.edited([[id, item]], () => ({ x, y })),
      "collect",
    );
  }
  return outside.length > 0;
}

/** @type {(editor: Editor, by: number) => void} */
export function growSheet(editor, by) {
  if (editor.separated) return;
  const half = stretched(editor.config, editor.cool, "nw", { x: -by, y: -by });
  const cool = stretched(editor.config, half, "se", { x: by, y: by });
  editor.commit("border", {}, { spaces: { cool } }, "border");
}

/** @type {(editor: Editor, of: "clippings" | "terms", key: string) => number} */
export const interestIn = (editor, of, key) =>
  Number(asObject(editor.trial.state.interest?.[of])[key]) || 0;

/** @type {(editor: Editor, of: "clippings" | "terms", key: string, level: number) => void} */
export function setInterest(editor, of, key, level) {
  const levels = { ...asObject(editor.trial.state.interest?.[of]), [key]: level || null };
  editor.commit("interest", { of, key, level }, { interest: { [of]: levels } });
}
