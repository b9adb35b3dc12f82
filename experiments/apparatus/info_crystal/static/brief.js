/** What participants are told, before the clock starts and under Help. */

import { instruction } from "/static/runtime/briefs.js";
import { html, svg } from "/static/runtime/dom.js";
import { COMMAND } from "/static/runtime/keys.js";
import { gettext } from "/static/runtime/words.js";

import { polygon } from "./glyphs.js";
import { rankLayout } from "./layouts.js";
import { cornerOf, frame } from "./plot.js";
import { letter, meaning } from "./words.js";

/** @import { Json } from "/static/runtime/apparatus.js" */

/** By icon. They are made up. */
const COUNTS = [0, 40, 25, 9, 31, 6, 4, 2];
const SELECTED = [3, 7];

function example() {
  const layout = rankLayout(3);
  /** @type {(at: {x: number, y: number}, name: string, ...parts: SVGElement[]) => SVGElement} */
  const group = ({ x, y }, name, ...parts) =>
    svg("g", { class: name, transform: `translate(${x} ${y})` }, ...parts);
  /** @type {(icon: number) => SVGElement[]} */
  const glyph = (icon) => [
    ...polygon(icon, 3, 54),
    svg("text", { class: "count", "font-size": 30 }, String(COUNTS[icon])),
  ];
  /** @type {(icon: number) => string} */
  const kind = (icon) => (SELECTED.includes(icon) ? "icon selected" : "icon");
  const picture = svg(
    "svg",
    { viewBox: "-325 -366 650 574", "aria-hidden": "true" },
    frame(layout, 3),
    ...layout.spots.map((spot) => group(spot, kind(spot.icon), ...glyph(spot.icon))),
    ...[0, 1, 2].map((place) =>
      group(
        cornerOf(layout, place, 3),
        `tint-${place}`,
        svg("rect", { class: "side", x: -32, y: -32, width: 64, height: 64, rx: 16 }),
        svg("text", { class: "initial" }, letter(place)),
      ),
    ),
  );
  const key = [1, 3, 7].map((icon) =>
    html(
      "li",
      {},
      svg(
        "svg",
        { viewBox: "-66 -66 132 132", "aria-hidden": "true" },
        svg("g", { class: kind(icon) }, ...glyph(icon)),
      ),
      meaning(icon, 3, letter),
    ),
  );
  const upshot = gettext(
    "The two dark icons are selected. Together they are the 11 results that match A and B.",
  );
  return html(
    "figure",
    {},
    picture,
    html("figcaption", {}, html("ul", {}, ...key), html("p", {}, upshot)),
  );
}

/** @type {(config: Json) => HTMLElement} */
export function brief({ tools, exploring }) {
  /** @type {(tool: string, text: string) => HTMLElement | false} */
  const extra = (tool, text) => tools.includes(tool) && html("li", {}, text);
  return html(
    "div",
    { class: "crystal-brief" },
    html(
      "p",
      {},
      gettext(
        "You search with a crystal. Its corners are your criteria. Each icon inside holds the results that match one combination of them, and shows how many there are.",
      ),
    ),
    example(),
    html(
      "ol",
      {},
      instruction(
        gettext("Add criteria."),
        gettext("Type one idea at a time, also those that you want to leave out."),
      ),
      instruction(
        gettext("Select."),
        gettext(
          "Click the icons that you want. Click a corner's letter to add, keep or drop all that match it.",
        ),
      ),
      !exploring && instruction(gettext("Submit."), gettext("All the selected results are your answer.")),
    ),
    html(
      "ul",
      { class: "quiet" },
      extra(
        "weights",
        gettext(
          "Weights say how much each criterion counts, from −1 (avoid) to 1 (want). The slider under the crystal then selects the most relevant icons.",
        ),
      ),
      extra("nesting", gettext("Nest a crystal to use its selection as one criterion of another.")),
      extra(
        "continuous",
        gettext("“Single results” draws a dot for each result, by how well it matches."),
      ),
      html(
        "li",
        {},
        gettext(
          "In the crystal, the arrow keys move and Space selects. {key} + Z undoes any change.",
          { key: COMMAND },
        ),
      ),
    ),
  );
}
