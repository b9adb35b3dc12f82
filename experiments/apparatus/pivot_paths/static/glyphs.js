/** Icons on a 16 by 16 grid. Each type of entity has a shape as well as a colour. */

import { svg } from "/static/runtime/dom.js";

/** @type {Record<string, string>} */
const PATHS = {
  person: "M8 1.8a3 3 0 1 0 0 6 3 3 0 0 0 0-6ZM2.4 14.2c0-3.2 2.4-5 5.6-5s5.6 1.8 5.6 5Z",
  resource: "M3.5 1.8h6l3 3v9.4h-9ZM6 8h4M6 11h4",
  concept: "M2 2h5.6l6.6 6.6-5.6 5.6L2 7.6Zm3.2 2.1a1.1 1.1 0 1 0 0 2.2 1.1 1.1 0 0 0 0-2.2Z",
  forward: "M2.5 8h11M9 3.5 13.5 8 9 12.5",
  back: "M13.5 8h-11M7 3.5 2.5 8 7 12.5",
  next: "m6 3.5 4.5 4.5L6 12.5",
  previous: "M10 3.5 5.5 8l4.5 4.5",
  close: "m4 4 8 8m0-8-8 8",
  bookmark: "M4 2.2h8v11.6l-4-3-4 3Z",
  search: "M7 2.2a4.8 4.8 0 1 0 0 9.6 4.8 4.8 0 0 0 0-9.6Zm3.5 8.3L14 14",
};

/** @param {string} name */
export const glyph = (name) =>
  svg(
    "svg",
    { class: `glyph glyph-${name}`, viewBox: "0 0 16 16", "aria-hidden": "true" },
    svg("path", { d: PATHS[name] }),
  );
