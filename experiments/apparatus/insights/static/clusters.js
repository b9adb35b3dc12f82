/** What stands around the particles: the groups' labels, the legend and the timeline. */

import { html, svg } from "/static/runtime/dom.js";
import { gettext, ngettext } from "/static/runtime/words.js";

import { glyph, swatch } from "./marks.js";
import { FIELD, LABEL_HEIGHT } from "./packing.js";
import { button, slider, styled, toggle, words } from "./parts.js";
import { moment, shortened } from "./words.js";

/** @import { Scene } from "./scene.js" */

const LETTER_WIDTH = 6.9;
const BARS = { width: 700, height: 42 };

/** @param {Scene} scene */
export function labels(scene) {
  return scene.field.clusters.flatMap(({ x, y, radius, label, ids }, number) => {
    const lines = label ? scene.labelOf(ids) : [];
    if (!lines.length) return [];
    const letters = Math.floor(label / LETTER_WIDTH);
    const title = ngettext("{label}: {count} insight", "{label}: {count} insights", ids.length, {
      label: lines.join(", "),
    });
    // One keyword that can be read is worth more than two that cannot.
    const alone = lines.length === 1 || lines[0].length > letters;
    const text = lines
      .slice(0, alone ? 1 : 2)
      .map((it) => words(shortened(it, alone ? 2 * letters - 6 : letters)));
    const node = button(
      "cluster",
      number,
      { class: alone ? "caption alone" : "caption", title, "aria-label": title },
      ...text,
    );
    return styled(node, {
      left: x - label / 2,
      top: y - radius - LABEL_HEIGHT,
      width: label,
      height: LABEL_HEIGHT,
    });
  });
}

/** @param {Scene} scene */
export function legend(scene) {
  const types = [...scene.collection.keywords.values()].filter((it) => it.kind === "type");
  return [
    ...types.map((it) => button("keyword", it.key, {}, glyph(scene, it.insights[0].type), words(it.text))),
    html("span", { class: "ages" }, gettext("Older"), html("i"), gettext("Newer")),
  ];
}

/** @param {Scene} scene The keywords that have a colour. */
export const tracked = (scene) =>
  [...scene.colors].map(([it, color]) =>
    button("keyword", it.key, { title: it.text }, swatch(color), words(shortened(it.text, 24))),
  );

/** @param {Scene} scene Section 5.3. Bars that the animation has yet to reach are blue and hollow. */
export function timeline(scene) {
  const { bars, found, selected, state, collection } = scene;
  const counts = Array.from({ length: bars }, () => ({ all: 0, chosen: 0 }));
  for (const it of found) {
    counts[scene.barOf(it) - 1].all++;
    counts[scene.barOf(it) - 1].chosen += Number(selected.has(it.id));
  }
  const [tallest, step] = [Math.max(1, ...counts.map((it) => it.all)), BARS.width / bars];
  const width = Math.min(step - 2, 14);
  /** @type {(part: "all" | "chosen", reached?: boolean) => string} */
  const outline = (part, reached) =>
    counts
      .map((it, i) => {
        const height = it[part] && Math.max(2, ((BARS.height - 2) * it[part]) / tallest);
        const wanted = height && (reached === undefined || reached === i < scene.moment);
        return wanted ? `M${(i + 0.5) * step - width / 2} ${BARS.height}v${-height}h${width}v${height}Z` : "";
      })
      .join("");
  const dates = [0, 0.25, 0.5, 0.75, 1].map((age) =>
    moment(collection.insights.find((it) => it.age >= age)?.at ?? 0),
  );
  const playing = state.playing === true;
  const shown = gettext("{shown} of {count} insights", { shown: scene.shown.length, count: found.length });
  return [
    toggle("play", "", playing, { class: "play" }, playIcon(playing), gettext("Play")),
    html(
      "div",
      { class: "axis" },
      svg(
        "svg",
        { viewBox: `0 0 ${BARS.width} ${BARS.height}`, preserveAspectRatio: "none", "aria-hidden": "true" },
        svg("path", { class: "reached", d: outline("all", true) }),
        svg("path", { class: "ahead", d: outline("all", false) }),
        svg("path", { class: "chosen", d: outline("chosen") }),
      ),
      slider("moment", null, scene.moment, [0, bars, 1], {
        "aria-label": gettext("Timeline"),
        "aria-valuetext": shown,
      }),
      html("div", { class: "dates" }, ...dates.map((it) => html("span", {}, it))),
    ),
  ];
}

/** @param {boolean} playing */
const playIcon = (playing) =>
  svg(
    "svg",
    { viewBox: "0 0 12 12", "aria-hidden": "true" },
    svg("path", { d: playing ? "M2 1h3v10H2zM7 1h3v10H7z" : "M2 1l9 5-9 5z" }),
  );

/** @param {Scene} scene Where the particles stand, without their ids, for a hypothesis to keep. */
export function sketch(scene) {
  const { particles } = scene.field;
  const every = Math.ceil(particles.length / 250);
  const kept = particles.filter(
    (it, i) => i % every === 0 || (scene.selected.size <= 250 && scene.selected.has(it.id)),
  );
  /** @param {number} share */
  const round = (share) => Math.round(share * 1000) / 1000;
  return kept.map((it) => [
    round(it.x / FIELD.width),
    round(it.y / FIELD.height),
    Number(scene.selected.has(it.id)),
  ]);
}
