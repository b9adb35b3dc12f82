/** The rows above and below a crystal: how it is shown, its threshold, and what an icon means. */

import { html } from "/static/runtime/dom.js";
import { gettext } from "/static/runtime/words.js";

import { relevance, vectorOf } from "./algebra.js";
import { button, decimal, figure, letter, meaning, results } from "./words.js";

/** @import { Json } from "/static/runtime/apparatus.js" */
/** @import { Layout } from "./layouts.js" */
/** @import { Scene } from "./scene.js" */

/** @type {(action: string, label: string, options: Json, chosen: string, off?: boolean) => HTMLElement} */
const choice = (action, label, options, chosen, off = false) =>
  html(
    "div",
    { class: "choice", role: "group", "aria-label": label },
    ...Object.entries(options).map(([value, words]) =>
      button(
        action,
        { value, "aria-pressed": String(!off && value === chosen), disabled: off },
        words,
      ),
    ),
  );

/** @param {Scene} scene */
export function switches(scene) {
  const { continuous } = scene.crystal;
  const styles = { polygons: gettext("Shapes"), pies: gettext("Pies") };
  const layouts = { rank: gettext("By matches"), bulls_eye: gettext("By relevance") };
  const modes = { icons: gettext("Groups"), dots: gettext("Single results") };
  return [
    scene.offers("styles") &&
      choice("style", gettext("Icons"), styles, scene.pies ? "pies" : "polygons", continuous),
    scene.offers("layouts") &&
      choice(
        "layout",
        gettext("Layout"),
        layouts,
        scene.bullsEye ? "bulls_eye" : "rank",
        continuous,
      ),
    scene.offers("continuous") &&
      choice("mode", gettext("Show"), modes, continuous ? "dots" : "icons"),
  ];
}

/** @type {(value: number, attributes: Json) => HTMLElement[]} */
export const slider = (value, attributes) => [
  html("input", { type: "range", min: -1, max: 1, step: 0.05, value, ...attributes }),
  html("span", { class: "value" }, decimal(value)),
];

/** @param {Scene} scene */
export function selecting(scene) {
  const { inputs, by, threshold, continuous } = scene.crystal;
  const [checked, disabled] = [continuous || by === "threshold", !inputs.length];
  const box = html("input", {
    type: "checkbox",
    name: "by",
    checked,
    disabled: disabled || continuous,
  });
  return [
    button("all", { class: "plain", disabled: disabled || continuous }, gettext("Select all")),
    button("none", { class: "plain", disabled: disabled || continuous }, gettext("Select none")),
    scene.offers("weights") &&
      html(
        "div",
        { class: checked ? "threshold" : "threshold idle" },
        html("label", {}, box, gettext("Select relevance above")),
        ...slider(threshold, { name: "threshold", "aria-label": gettext("Threshold"), disabled }),
      ),
  ];
}

/**
 * @param {Scene} scene
 * @param {Layout} layout
 */
export function caption(scene, { spots }) {
  const { crystal, hover, dots } = scene;
  const inputs = crystal.inputs.length;
  if (!inputs) return [];
  if (hover === undefined || crystal.continuous) {
    const total = scene.counts()?.reduce((sum, count) => sum + count, 0) ?? 0;
    const sample = { shown: figure(dots?.length), total: figure(total) };
    const tip = !crystal.continuous
      ? gettext("Click an icon to select its results, or a corner to select by that criterion.")
      : dots && dots.length < total
        ? gettext(
            "The nearer the centre, the more relevant. {shown} of {total} results have a dot.",
            sample,
          )
        : gettext("The nearer the centre, the more relevant. Click a dot to read it.");
    return [html("span", { class: "quiet" }, tip)];
  }
  const score = decimal(relevance(crystal.weights, vectorOf(hover, inputs)));
  const twice = spots.some(({ icon, copy }) => copy && icon === hover);
  return [
    html("strong", {}, meaning(hover, inputs, letter)),
    html("span", {}, results(scene.counts()?.[hover])),
    scene.offers("weights") &&
      html("span", { class: "quiet" }, gettext("Relevance {score}", { score })),
    twice && html("span", { class: "quiet" }, gettext("One icon, drawn twice")),
  ];
}
