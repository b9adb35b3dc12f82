/** Line icons on a 20 by 20 grid, and the buttons that carry them. */

import { html, svg } from "./dom.js";

const PATHS = {
  note: "M4 6V4h12v2M10 4v12M7.5 16h5",
  undo: "M7 4 3.5 7.5 7 11M4 7.5h8a4.2 4.2 0 0 1 0 8.4H8",
  redo: "m13 4 3.5 3.5L13 11m3-3.5H8a4.2 4.2 0 0 0 0 8.4h4",
  front: "M4 3.5h12M10 17V7.5M6 11l4-4 4 4",
  back: "M4 16.5h12M10 3v9.5M6 9l4 4 4-4",
  group: "M2.5 6V2.5H6m8 0h3.5V6m0 8v3.5H14m-8 0H2.5V14M6 6h5v5H6zm5 3h3v5H9v-3",
  connect:
    "m7 13 6-6M3 15a2.2 2.2 0 1 0 4.4 0A2.2 2.2 0 0 0 3 15m9.6-10A2.2 2.2 0 1 0 17 5a2.2 2.2 0 0 0-4.4 0",
  smaller: "m3 15 3-8 3 8m-5-2.3h4M13 9h5",
  larger: "M1.5 16 6 4l4.5 12M3 12.2h6M13 8h6m-3-3v6",
  delete: "M3.5 5.5h13M8 5.5V3h4v2.5M5.2 5.5 6 17h8l.8-11.5M8.5 9v4.5m3-4.5v4.5",
  edit: "m4 16 1-4 8-8 3 3-8 8z",
  info: "M10 9v6m0-9.5v.1",
  keys: "M2 5h16v10H2zm3.5 3.3h.1m2.9 0h.1m2.9 0h.1m2.9 0h.1M6.5 12h7",
  close: "m5 5 10 10M15 5 5 15",
};

/** @type {(path: string, className?: string) => SVGElement} */
export const lineIcon = (path, className) =>
  svg("svg", { class: className, viewBox: "0 0 20 20", "aria-hidden": "true" }, svg("path", { d: path }));

/**
 * @param {keyof typeof PATHS} icon
 * @param {string} label
 * @param {() => void} action
 * @param {{key?: string, worded?: boolean}} [options] `worded` shows the label beside the icon.
 */
export function tool(icon, label, action, { key, worded = false } = {}) {
  const button = html(
    "button",
    { type: "button", class: "tool", title: key ? `${label} (${key})` : label },
    lineIcon(PATHS[icon]),
    html("span", { class: worded ? null : "visually-hidden" }, label),
  );
  button.addEventListener("click", action);
  return button;
}
