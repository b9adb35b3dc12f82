/** Measuring and wrapping text, so that a layout knows every box before anything is drawn. */

/** @typedef {(text: string, size: number, weight?: number) => number} Ruler A text's width. */

/** @returns {Ruler} It works whether or not the stage is on the page. */
export function pageRuler() {
  const context = /** @type {CanvasRenderingContext2D} */ (
    document.createElement("canvas").getContext("2d")
  );
  const family = getComputedStyle(document.documentElement).getPropertyValue("--font");
  /** @type {Map<string, number>} */
  const known = new Map();
  return (text, size, weight = 400) => {
    // At its real size, because some system fonts change their spacing with it.
    const font = `${weight} ${size}px ${family || "sans-serif"}`;
    const key = `${weight} ${size} ${text}`;
    let width = known.get(key);
    if (width === undefined) {
      context.font = font;
      known.set(key, (width = context.measureText(text).width));
    }
    return width;
  };
}

/**
 * Break after spaces, dashes and slashes, and within a word only if it is wider than a line.
 * @param {string} text
 * @param {number} width
 * @param {(text: string) => number} measure
 */
export function wrap(text, width, measure) {
  const words = text.trim().replace(/\s+/g, " ").split(/(?<=[ \-–—/])(?! )/);
  const pieces = words.flatMap((word) => (measure(word.trimEnd()) > width ? letters(word) : word));
  const lines = [""];
  for (const piece of pieces) {
    const longer = lines[lines.length - 1] + piece;
    if (longer === piece || measure(longer.trimEnd()) <= width) lines[lines.length - 1] = longer;
    else lines.push(piece);
  }
  return lines;
}

/** @type {(word: string) => string[]} An accent stays with its letter. */
const letters = (word) => word.match(/\P{M}\p{M}*/gu) ?? [word];

/**
 * The first of `styles` at which the text needs no more lines than that style allows. Only a text
 * that defeats the last style ends in an ellipsis.
 * @template {{size: number, weight: number, most: number}} Style
 * @param {string} text
 * @param {number} width
 * @param {Style[]} styles
 * @param {Ruler} ruler
 * @returns {Style & {lines: string[]}}
 */
export function fit(text, width, [style, ...smaller], ruler) {
  const lines = wrap(text, width, (part) => ruler(part, style.size, style.weight));
  const splitsWord = text.split(/[\s\-–—/]/).some((it) => ruler(it, style.size, style.weight) > width);
  if (smaller.length && (lines.length > style.most || splitsWord)) {
    return fit(text, width, smaller, ruler);
  }
  return { ...style, lines: lines.length > style.most ? [...lines.slice(0, style.most - 1), "…"] : lines };
}
