/** What participants are told: before the clock starts, and in the list of shortcuts. */

import { instruction, shortcutList } from "/static/runtime/briefs.js";
import { html, svg } from "/static/runtime/dom.js";
import { COMMAND, KEYS, REDO_KEYS, UNDO_KEYS } from "/static/runtime/keys.js";
import { gettext } from "/static/runtime/words.js";

import { TITLES } from "./view.js";

/** @import { Json } from "/static/runtime/apparatus.js" */
/** @import { Rect } from "./geometry.js" */

/** @type {(config: Json) => string} */
function whereClippingsAppear({ space, windows }) {
  if (space !== "separated") {
    return gettext("Pictures and text appear around the white sheet. Drag those that you want onto it. The rest fade and go.");
  }
  return windows === "real"
    ? gettext("Pictures and text appear in a second window, which you should keep beside this one. Drag those that you want across. The rest fade and go.")
    : gettext("Pictures and text appear in the left window. Drag those that you want into the right one. The rest fade and go.");
}

/** @type {(config: Json) => HTMLElement} */
export function brief(config) {
  const steps = [
    instruction(gettext("Collect."), whereClippingsAppear(config)),
    instruction(gettext("Write."), gettext("Double-click an empty spot to add a note with your own ideas.")),
    instruction(
      gettext("Compose."),
      gettext("Move, resize, colour, group and connect things whenever you like. In the second part no more clippings appear, and you finish your composition."),
    ),
  ];
  const more = [
    gettext("Clippings are part of your answer only if they are in “{sheet}” at the end.", { sheet: TITLES.cool }),
    gettext("The i on a clipping tells you where it is from and opens its page."),
    config.interest && gettext("There you can also ask for more or fewer like it."),
    config.space !== "separated" && gettext("Drag the edge of the sheet to change its size."),
    gettext("Press ? during the task for keyboard shortcuts."),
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
  /** @type {([string[], string] | false)[]} */
  const rows = [
    [["N", "P"], gettext("Select the next or previous thing")],
    [[KEYS.space], gettext("Keep it selected while you pick more")],
    [[gettext("Shift + click"), `${COMMAND} + A`], gettext("Select several, or drag a box around them")],
    [[KEYS.enter], gettext("Collect the clipping, or edit the note")],
    [["T"], gettext("Write a note")],
    [["←", "↑", "→", "↓"], gettext("Move; with Shift, further")],
    [["+", "−"], gettext("Larger, smaller")],
    [["F", "B"], gettext("Bring to the front, send to the back")],
    [["G"], gettext("Group or ungroup")],
    [["C"], gettext("Connect or disconnect")],
    [["I", "O"], gettext("Details of a clipping, open its page")],
    config.space !== "separated" && [["S", `${KEYS.shift} + S`], gettext("Larger or smaller sheet")],
    [[KEYS.delete], gettext("Delete")],
    [[UNDO_KEYS, REDO_KEYS], gettext("Undo, redo")],
    [[KEYS.tab], gettext("Go to the toolbar, for colour, type size and translucence")],
    [[KEYS.escape], gettext("Finish writing, close, or select nothing")],
  ];
  return shortcutList(rows.filter((row) => row !== false));
}
