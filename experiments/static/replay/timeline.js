/** The lanes under the scrubber: phases, who did how much when, and the times away. */

import { html, svg } from "/static/runtime/dom.js";
import { stopwatch } from "/static/stopwatch.js";

import { kindOf } from "./kinds.js";

/** @import { Player } from "./player.js" */
/** @import { Event } from "./recording.js" */

const BINS = 240;
const TICK_SECONDS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 1800, 3600];

/**
 * @param {HTMLElement} lanes
 * @param {Player} player
 */
export function drawTimeline(lanes, { span, standing, recording: { events } }) {
  /** @type {(kind: string, from: number, to: number, label?: string) => HTMLElement} */
  const block = (kind, from, to, label) => {
    const node = html("span", { class: kind }, label);
    const share = (/** @type {number} */ time) => (100 * Math.min(time, span)) / (span || 1);
    node.style.left = `${share(from)}%`;
    if (to > from) node.style.width = `${share(to) - share(from)}%`;
    return node;
  };
  /** @type {{name: string, ends: number, extra?: number}[]} */
  const phases = standing.phases;
  const phaseBlocks = phases.flatMap(({ name, ends, extra }, index) => {
    const from = phases[index - 1]?.ends ?? 0;
    const label = extra ? `${name}, with ${stopwatch(extra)} extra` : name;
    return from < span ? [block("phase", from, ends, label)] : [];
  });
  const counted = events.filter(({ folded }) => folded);
  const reloads = counted.filter(({ stream }, index) => stream > counted[index - 1]?.stream);
  const leftOut = events.filter(({ folded, patch }) => !folded && patch);
  const of = (/** @type {string} */ kind) => counted.filter((event) => kindOf(event) === kind);
  /** @type {(kind: string, stretches: number[][]) => HTMLElement[]} */
  const away = (kind, stretches) => stretches.map(([from, to]) => block(kind, from, to));
  /** @type {(name: string, stretches: number[][]) => string} */
  const total = (name, stretches) =>
    `${name} ${stopwatch(stretches.reduce((sum, [from, to]) => sum + to - from, 0))}`;

  const step = 1000 * (TICK_SECONDS.find((seconds) => span / seconds <= 8000) ?? span / 8000);
  const ticks = Array.from({ length: Math.ceil((0.96 * span) / step) }, (_, index) => index * step);
  /** @type {[string, Element[]][]} */
  const rows = [
    ["Phase", phaseBlocks],
    ["Participant", [density(of("participant"), span, "participant")]],
    ["System", of("system").length ? [density(of("system"), span, "system")] : []],
    [total("Hidden", standing.hidden), away("hidden", standing.hidden)],
    [total("Offline", standing.offline), away("offline", standing.offline)],
    ["Reloads", reloads.map(({ at }) => block("reload", at, at))],
    ["Not counted", leftOut.length ? [density(leftOut, span, "left-out")] : []],
  ];
  lanes.replaceChildren(
    ...rows.filter(([, marks]) => marks.length).map(([name, marks]) => lane(name, marks)),
    lane("", ticks.map((time) => block("tick", time, time, stopwatch(time)))),
  );
}

/** @type {(name: string, marks: Element[]) => HTMLElement} */
const lane = (name, marks) =>
  html("div", { class: "lane" }, html("span", {}, name), html("div", {}, ...marks));

/**
 * @param {Event[]} events
 * @param {number} span
 * @param {string} kind
 */
function density(events, span, kind) {
  const bins = new Array(BINS).fill(0);
  for (const { at } of events) bins[Math.min(Math.floor((BINS * at) / (span || 1)), BINS - 1)]++;
  const most = Math.max(...bins);
  // By the root, so that one event can be seen beside a burst of typing.
  const bars = bins.map((n, x) => (n ? `M${x} 1h.75v-${0.15 + 0.85 * Math.sqrt(n / most)}H${x}z` : ""));
  const box = { class: kind, viewBox: `0 0 ${BINS} 1`, preserveAspectRatio: "none" };
  return svg("svg", { ...box, "aria-hidden": "true" }, svg("path", { d: bars.join("") }));
}
