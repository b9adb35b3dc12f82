/** Updating elements in place, so that focus, carets and scrolling survive a redraw. */

/** @type {(node: Element, text: string) => void} */
export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

/** @type {(node: HTMLElement, words: string) => void} */
export function label(node, words) {
  node.title = node.ariaLabel = words;
}

/** @type {(event: Event, key: string) => string | undefined} A `data-` value around the target. */
export function dataAt({ target }, key) {
  const holder = target instanceof Element ? target.closest(`[data-${key}]`) : null;
  return holder?.getAttribute(`data-${key}`) ?? undefined;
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
  const wanted = new Set(ids);
  for (const [id, { node }] of parts) {
    if (wanted.has(id)) continue;
    parts.delete(id);
    node.remove();
  }
  let next = parent.firstElementChild;
  for (const id of ids) {
    const part = parts.get(id) ?? make(id);
    parts.set(id, part);
    if (part.node === next) next = next.nextElementSibling;
    else parent.insertBefore(part.node, next);
  }
}
