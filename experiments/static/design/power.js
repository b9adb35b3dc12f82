/** The power curve of the saved draft, with the planned number of participants on it. */

import { call } from "../requests.js";
import { html, part, svg } from "../runtime/dom.js";
import { refusal } from "./working.js";

/** @import { Json } from "../runtime/apparatus.js" */

const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, FLOOR] = [480, 170, 42, 466, 8, 134];

/**
 * @param {Json} curve
 * @param {number} participants
 */
function chart({ factor, points, needed, target, planned }, participants) {
  const most = Math.max(points.at(-1)[0], participants);
  /** @param {number} people */
  const x = (people) => LEFT + ((RIGHT - LEFT) * people) / most;
  /** @param {number} power */
  const y = (power) => FLOOR - (FLOOR - TOP) * power;
  const magnitude = 10 ** Math.floor(Math.log10(most / 2));
  const step = [1, 2, 5].map((each) => each * magnitude).find((each) => most / each <= 8) ?? magnitude;
  const ticks = Array.from({ length: Math.floor(most / step) + 1 }, (_, index) => index * step);
  const line = points.map((/** @type {number[]} */ [people, power]) => `${x(people)},${y(power)}`).join(" ");
  const side = x(participants) > WIDTH / 2 ? -1 : 1;
  const told = `${participants} participants give ${planned} power to compare ${factor}. In whole sequences, ${Math.round(target * 100)}% takes ${needed}.`;
  const drawing = svg(
    "svg",
    { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": `Power against participants, to compare ${factor}` },
    ...[0, 0.5, target, 1].flatMap((power) => [
      svg("path", { class: power === target ? "target" : "grid", d: `M${LEFT} ${y(power)}H${RIGHT}` }),
      svg("text", { x: LEFT - 6, y: y(power) + 4, "text-anchor": "end" }, `${Math.round(power * 100)}%`),
    ]),
    ...ticks.map((people) => svg("text", { x: x(people), y: FLOOR + 15, "text-anchor": "middle" }, String(people))),
    svg("text", { x: (LEFT + RIGHT) / 2, y: HEIGHT - 4, "text-anchor": "middle" }, "Participants in all"),
    svg("polyline", { class: "curve", points: line }),
    svg("path", { class: "planned", d: `M${x(participants)} ${TOP}V${FLOOR}` }),
    svg("text", { class: "label", x: x(participants) + 6 * side, y: FLOOR - 8, "text-anchor": side > 0 ? "start" : "end" }, `${participants} planned: ${planned}`),
  );
  return html("figure", {}, drawing, html("figcaption", { class: "small" }, told));
}

let asked = "";

/** @param {Json} outline */
export async function drawPower({ plan, participants }) {
  const query = new URLSearchParams({ draft: plan, effect: part("effect").value });
  const url = `${part("draft").dataset.power}?${query}`;
  if (url === asked) return;
  part("more-power").href = asked = url;
  const reply = await call("GET", url).catch((/** @type {Error} */ error) => ({ curves: [], errors: [error.message] }));
  if (url !== asked) return;
  if (reply.errors.length) asked = "";
  const charts = reply.curves.map((/** @type {Json} */ curve) => chart(curve, participants));
  const shown = [...reply.errors.map(refusal), ...charts];
  const none = html("p", { class: "quiet" }, "No factor has two levels, so there is no test to plan for.");
  part("curves").replaceChildren(...(shown.length ? shown : [none]));
}
