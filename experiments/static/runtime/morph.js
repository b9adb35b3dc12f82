/** Redrawing in place, so that focus, carets, scrolling, dragged sliders and transitions survive. */

import { copyAttributes } from "./redraw.js";

const FIELDS = "input, select, textarea";

/** @param {Node} node A control that does something else is another control. */
function keyOf(node) {
  if (!(node instanceof Element)) return node.nodeName;
  return `${node.nodeName} ${node.getAttribute("data-key") ?? node.getAttribute("data-act")}`;
}

/**
 * Give `parent` these children. Old ones with the same tag and `data-key` (or else `data-act`) are
 * changed to match, in order.
 * @param {Element} parent
 * @param {(Node | false | undefined)[]} children
 */
export function morph(parent, children) {
  /** @type {Map<string, ChildNode[]>} */
  const spare = new Map();
  for (const old of parent.childNodes) {
    const key = keyOf(old);
    if (!spare.get(key)?.push(old)) spare.set(key, [old]);
  }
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
  // Taking a menu's options away, as `morph` may, changes these.
  const { value, checked } = fresh;
  // Equal nodes can still differ in what their fields hold.
  if (!old.isEqualNode(fresh) || old.querySelector(FIELDS)) {
    copyAttributes(old, fresh);
    morph(old, [...fresh.childNodes]);
  }
  if (!old.matches(FIELDS)) return;
  const field = /** @type {HTMLInputElement} */ (old);
  if (field.value !== value) field.value = value;
  if (checked !== undefined) field.checked = checked;
}
