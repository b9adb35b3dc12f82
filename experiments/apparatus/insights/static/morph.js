/** Redrawing in place, so that focus, scrolling and a drag in progress survive it. */

import { copyAttributes } from "/static/runtime/redraw.js";

/**
 * Make an element's children like these.
 * @param {Element} parent
 * @param {Node[]} wanted
 */
export function morph(parent, wanted) {
  const present = [...parent.childNodes];
  for (const [index, next] of wanted.entries()) {
    const old = present[index];
    if (!old) parent.append(next);
    else if (old === next) continue;
    else if (roleOf(old) !== roleOf(next)) old.replaceWith(next);
    else if (old instanceof Element && next instanceof Element) update(old, next);
    else if (old.nodeValue !== next.nodeValue) old.nodeValue = next.nodeValue;
  }
  for (const extra of present.slice(wanted.length)) extra.remove();
}

/** @param {Node} node A control that does something else is another control. */
const roleOf = (node) =>
  node instanceof Element ? `${node.nodeName} ${node.getAttribute("data-act")}` : node.nodeName;

/** @type {(old: any, next: any) => void} */
function update(old, next) {
  // Taking its options away, as the last lines may, changes these.
  const { value, checked } = next;
  copyAttributes(old, next);
  morph(old, [...next.childNodes]);
  if (!/^(INPUT|SELECT|TEXTAREA)$/.test(old.nodeName)) return;
  if (old.value !== value) old.value = value;
  if (checked !== undefined) old.checked = checked;
}
