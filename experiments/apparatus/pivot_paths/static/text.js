/** Measuring and wrapping text, so that a layout knows every box before anything is drawn. */

/** @typedef {(text: string, size: number, weight?: number) => number} Ruler A text's width. */

// After a space, dash or slash, and in scripts without spaces anywhere but before punctuation.
const BREAK = /(?<=[ \-–—/])(?! )|(?<=[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}，、。：])(?=\p{L})/u;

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
 * A word is broken only if it is wider than a line.
 * @param {string} text
 * @param {number} width
 * @param {(text: string) => number} measure
 */
function wrap(text, width, measure) {
  const pieces = wordsOf(text).flatMap((it) => (measure(it.trimEnd()) > width ? letters(it) : it));
  const lines = [""];
  for (const piece of pieces) {
    const longer = lines[lines.length - 1] + piece;
    if (longer === piece || measure(longer.trimEnd()) <= width) lines[lines.length - 1] = longer;
    else lines.push(piece);
  }
  return lines;
}

/** @type {(text: string) => string[]} Each keeps the space that follows it. */
const wordsOf = (text) => text.trim().replace(/\s+/g, " ").split(BREAK);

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
  const measure = (/** @type {string} */ part) => ruler(part, style.size, style.weight);
  const lines = wrap(text, width, measure);
  const splitsWord = wordsOf(text).some((word) => measure(word.trimEnd()) > width);
  if (smaller.length && (lines.length > style.most || splitsWord)) {
    return fit(text, width, smaller, ruler);
  }
  return { ...style, lines: lines.length > style.most ? [...lines.slice(0, style.most - 1), "…"] : lines };
}
