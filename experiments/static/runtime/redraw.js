/** Updating elements in place, so that focus, carets and scrolling survive a redraw. */

/** @type {(node: Element, text: string) => void} A live region is not made to repeat itself. */
export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

/** @type {(node: Element, attributes: Record<string, string | number>) => void} */
export function setChanged(node, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    if (node.getAttribute(name) !== String(value)) node.setAttribute(name, String(value));
  }
}

/** @type {(old: HTMLElement | SVGElement, fresh: Element) => void} Those that `fresh` lacks go. */
export function copyAttributes(old, fresh) {
  for (const name of old.getAttributeNames()) if (!fresh.hasAttribute(name)) old.removeAttribute(name);
  for (const { name, value } of fresh.attributes) {
    if (old.getAttribute(name) === value) continue;
    // The page's security policy allows a style to be set only through this property.
    if (name === "style") old.style.cssText = value;
    else old.setAttribute(name, value);
  }
}

/**
 * Forget the drawn things whose keys are no longer wanted.
 * @template T
 * @param {Map<string, T>} drawn
 * @param {{has: (key: string) => boolean}} wanted
 * @param {(thing: T) => void} erase
 */
export function prune(drawn, wanted, erase) {
  for (const [key, thing] of drawn) {
    if (wanted.has(key)) continue;
    drawn.delete(key);
    erase(thing);
  }
}

/**
 * Make `parent` start with one part for each id, in order. Parts that stay are not moved needlessly.
 * @template {{node: HTMLElement}} Part
 * @param {HTMLElement} parent
 * @param {Map<string, Part>} parts
 * @param {string[]} ids
 * @param {(id: string) => Part} make
 */
export function arrange(parent, parts, ids, make) {
  prune(parts, new Set(ids), ({ node }) => node.remove());
  let next = parent.firstElementChild;
  for (const id of ids) {
    const part = parts.get(id) ?? make(id);
    parts.set(id, part);
    if (part.node === next) next = next.nextElementSibling;
    else parent.insertBefore(part.node, next);
  }
}

/** @type {(node: HTMLElement, words: string) => void} Its tooltip and its spoken name. */
export function label(node, words) {
  node.title = node.ariaLabel = words;
}
