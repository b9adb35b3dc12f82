/** What participants are told: before the clock starts, and in the list of shortcuts. */

import { html, svg } from "/static/runtime/dom.js";
import { COMMAND } from "/static/runtime/icons.js";

import { TITLES } from "./view.js";

/** @import { Json } from "/static/runtime/apparatus.js" */
/** @import { Rect } from "./geometry.js" */

/** @type {(config: Json) => string} */
function whereClippingsAppear({ space, windows }) {
  if (space !== "separated") return "around the white sheet. Drag those that you want onto it";
  return windows === "real"
    ? "in a second window, which you should keep beside this one. Drag those that you want across"
    : "in the left window. Drag those that you want into the right one";
}

/** @type {(config: Json) => HTMLElement} */
export function brief(config) {
  /** @type {(name: string, text: string) => HTMLElement} */
  const step = (name, text) => html("li", {}, html("strong", {}, name), ` ${text}`);
  const steps = [
    step(
      "Collect.",
      `Pictures and text appear ${whereClippingsAppear(config)}. The rest fade and go.`,
    ),
    step("Write.", "Double-click an empty spot to add a note with your own ideas."),
    step(
      "Compose.",
      "Move, resize, colour, group and connect things whenever you like. " +
        "In the second part no more clippings appear, and you finish your composition.",
    ),
  ];
  const more = [
    `Clippings are part of your answer only if they are in “${TITLES.cool}” at the end.`,
    "The i on a clipping tells you where it is from and opens its page.",
    config.interest && "There you can also ask for more or fewer like it.",
    config.space !== "separated" && "Drag the edge of the sheet to change its size.",
    "Press ? during the task for keyboard shortcuts.",
  ];
  return html(
    "div",
    { class: "composition-brief" },
    sketch(config),
    html("ol", {}, ...steps),
    html("p", { class: "quiet" }, more.filter(Boolean).join(" ")),
  );
}

/** @type {(config: Json) => SVGElement} The board in small, with one clipping on its way in. */
function sketch({ board, hot, cool, space }) {
  /** @type {(name: string, rect: Rect) => SVGElement} */
  const box = (name, rect) => svg("rect", { class: name, rx: 12, ...rect });
  const columns = space === "separated" ? [0.2, 0.5, 0.8] : [0.07, 0.93];
  const clippings = columns.flatMap((across, column) =>
    [0.2, 0.5, 0.8].map((down, row) =>
      box((column + row) % 2 ? "words" : "picture", {
        x: hot.x + hot.width * across - 75 + (row % 2) * 14,
        y: hot.y + hot.height * down - 55 + column * 12,
        width: 140,
        height: 100,
      }),
    ),
  );
  const from = hot.x + hot.width * (space === "separated" ? 0.8 : 0.07) + 95;
  const [x, y] = [cool.x + cool.width / 2 - 70, cool.y + cool.height / 2];
  return svg(
    "svg",
    { viewBox: `0 0 ${board.width} ${board.height}`, "aria-hidden": "true" },
    box("hot", hot),
    box("cool", cool),
    ...clippings,
    box("picture", { x, y: y - 50, width: 140, height: 100 }),
    svg("path", { d: `M${from} ${y}H${x - 24}m-28 -24l28 24l-28 24` }),
    svg("text", { x: x + 70, y: cool.y + 90 }, TITLES.cool),
  );
}

/** @type {(config: Json) => HTMLElement} */
export function shortcuts(config) {
  const rows = [
    [["N", "P"], "Select the next or previous thing"],
    [["Space"], "Keep it selected while you pick more"],
    [["Shift + click", `${COMMAND} + A`], "Select several, or drag a box around them"],
    [["Enter"], "Collect the clipping, or edit the note"],
    [["T"], "Write a note"],
    [["←", "↑", "→", "↓"], "Move; with Shift, further"],
    [["+", "−"], "Larger, smaller"],
    [["F", "B"], "Bring to the front, send to the back"],
    [["G"], "Group or ungroup"],
    [["C"], "Connect or disconnect"],
    [["I", "O"], "Details of a clipping, open its page"],
    config.space !== "separated" && [["S", "Shift + S"], "Larger or smaller sheet"],
    [["Delete"], "Delete"],
    [[`${COMMAND} + Z`, `${COMMAND} + Shift + Z`], "Undo, redo"],
    [["Tab"], "Go to the toolbar, for colour, type size and translucence"],
    [["Esc"], "Finish writing, close, or select nothing"],
  ].filter((row) => row !== false);
  const entries = rows.flatMap(([keys, meaning]) => [
    html("dt", {}, ...[keys].flat().map((key) => html("kbd", {}, key))),
    html("dd", {}, String(meaning)),
  ]);
  return html("dl", {}, ...entries);
}
