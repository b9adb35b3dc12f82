/** The controls of the clustering: the star glyph of weights, the threshold and the labels. */

import { html, svg } from "/static/runtime/dom.js";
import { gettext } from "/static/runtime/words.js";

import { KINDS } from "./collection.js";
import { button, choice, labelled, slider } from "./parts.js";
import { SIMILARITIES } from "./similarity.js";
import { kindNames, number, percent } from "./words.js";

/** @import { Scene } from "./scene.js" */

export const STAR = { width: 224, height: 176, x: 112, y: 92, inner: 9, outer: 62 };

/** @param {number} index Which way a similarity's spoke points. */
export const spoke = (index) => {
  const angle = (2 * Math.PI * index) / SIMILARITIES.length;
  return { x: Math.sin(angle), y: -Math.cos(angle) };
};

/** @param {Scene} scene The sliders below it do the same by keyboard. */
function star({ dials }) {
  /** @type {(index: number, share: number) => number[]} */
  const point = (index, share) => {
    const away = STAR.inner + share * (STAR.outer - STAR.inner);
    return [STAR.x + away * spoke(index).x, STAR.y + away * spoke(index).y];
  };
  /** @param {(name: string) => number} share */
  const web = (share) => `M${SIMILARITIES.map((name, i) => point(i, share(name))).join("L")}Z`;
  const spokes = SIMILARITIES.map((_, i) => `M${STAR.x} ${STAR.y}L${point(i, 1)}`).join("");
  const names = kindNames();
  return svg(
    "svg",
    {
      class: "star",
      viewBox: `0 0 ${STAR.width} ${STAR.height}`,
      "data-drag": "star",
      "aria-hidden": "true",
    },
    svg("path", { class: "web", d: web(() => 1) + web(() => 0.5) + spokes }),
    svg("path", { class: "area", d: web((name) => dials[name]) }),
    ...SIMILARITIES.flatMap((name, i) => {
      const [[cx, cy], [x, y]] = [point(i, dials[name]), point(i, i % 3 === 2 && i < 6 ? 1.12 : 1.26)];
      const side = i === 2 || i === 5;
      const anchor = side ? (i === 2 ? "start" : "end") : "middle";
      const nudge = [0, 14, 0, 0, -10, 0, -10][i];
      return [
        svg("circle", { cx, cy, r: dials[name] ? 5.5 : 3, class: dials[name] ? "on" : null }),
        svg("text", { x: x + nudge, y: y + (side ? 4 : 3), "text-anchor": anchor }, names[name]),
      ];
    }),
  );
}

/** @param {Scene} scene */
export function weightControls(scene) {
  const { dials, weights, threshold, field, state } = scene;
  const names = kindNames();
  const rows = SIMILARITIES.map((name) => {
    const only = gettext("Group by this alone: {kind}", { kind: names[name] });
    return html(
      "div",
      { class: weights[name] ? "weight on" : "weight" },
      button("only", name, { class: "link", title: only, "aria-label": only }, names[name]),
      slider("weigh", name, dials[name], [0, 1, 0.05], {
        "aria-label": names[name],
        "aria-valuetext": percent(weights[name]),
      }),
      html("span", {}, percent(weights[name])),
    );
  });
  const alone = field.particles.filter((it) => it.group < 0).length;
  /** @type {[string, string][]} */
  const contents = [
    ["", gettext("What they are grouped by")],
    ...KINDS.map((it) => /** @type {[string, string]} */ ([it, names[it]])),
  ];
  return [
    html("h2", {}, gettext("Group by")),
    star(scene),
    html("div", { class: "weights" }, ...rows),
    html("p", { class: "tip" }, gettext("Click a name to group by that alone.")),
    html("h2", {}, gettext("Groups")),
    labelled(
      gettext("How unlike members may be: {value}", { value: number(threshold) }),
      slider("threshold", null, threshold, [0.05, 0.95, 0.05]),
    ),
    html(
      "p",
      { class: "tip", role: "status" },
      gettext("Groups: {groups}. On their own: {alone}.", { groups: field.clusters.length, alone }),
    ),
    labelled(
      gettext("Label them with"),
      choice("label", contents, KINDS.includes(state.label) ? state.label : ""),
    ),
  ];
}
