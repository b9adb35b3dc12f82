/** Parts of what an apparatus tells participants, before the clock starts and under Help. */

import { html } from "./dom.js";

/** @type {(name: string, text: string) => HTMLElement} One instruction of a list. */
export const instruction = (name, text) => html("li", {}, html("strong", {}, name), ` ${text}`);

/** @type {(rows: [keys: string[], meaning: string][]) => HTMLElement} */
export function shortcutList(rows) {
  const entries = rows.flatMap(([keys, meaning]) => [
    html("dt", {}, ...keys.map((key) => html("kbd", {}, key))),
    html("dd", {}, meaning),
  ]);
  return html("dl", {}, ...entries);
}
