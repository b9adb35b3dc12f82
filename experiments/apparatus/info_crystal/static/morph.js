/** Redrawing in place, so that focus, carets, dragged sliders and transitions survive. */

import { copyAttributes } from "/static/runtime/redraw.js";

/** @type {(node: Node) => string} */
const keyOf = (node) =>
  `${node.nodeName} ${node instanceof Element ? (node.getAttribute("data-key") ?? "") : ""}`;

/**
 * Give `parent` these children. Old ones with the same tag and `data-key` are changed to match.
 * @param {Element} parent
 * @param {(Node | false | undefined)[]} children
 */
export function morph(parent, children) {
  /** @type {Map<string, ChildNode[]>} */
  const spare = new Map();
  for (const old of parent.childNodes)
    spare.set(keyOf(old), [...(spare.get(keyOf(old)) ?? []), old]);
  const pairs = children.flatMap((it) => (it ? [[it, spare.get(keyOf(it))?.shift() ?? it]] : []));
  for (const old of [...spare.values()].flat()) old.remove();
  let next = parent.firstChild;
  for (const [fresh, kept] of pairs) {
    if (kept === next) next = next.nextSibling;
    else parent.insertBefore(kept, next);
    if (kept !== fresh) update(kept, fresh);
  }
}

/** @type {(old: any, fresh: any) => void} */
function update(old, fresh) {
  if (!(old instanceof HTMLElement || old instanceof SVGElement)) {
    if (old.nodeValue !== fresh.nodeValue) old.nodeValue = fresh.nodeValue;
    return;
  }
  const { value, checked } = fresh;
  if (!old.isEqualNode(fresh)) {
    copyAttributes(old, fresh);
    morph(old, [...fresh.childNodes]);
  }
  if (old instanceof HTMLInputElement || old instanceof HTMLSelectElement) {
    if (old.value !== value) old.value = value;
    if (old instanceof HTMLInputElement) old.checked = checked;
  }
}
