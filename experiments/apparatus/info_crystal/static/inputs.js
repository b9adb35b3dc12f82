/** The open crystal's inputs with their weights, and the form that adds or changes a criterion. */

import { html } from "/static/runtime/dom.js";
import { lineIcon } from "/static/runtime/icons.js";
import { gettext } from "/static/runtime/words.js";
import { explain } from "/static/search/problems.js";

import { slider } from "./controls.js";
import { button, fields, figure, manner, mark, matches, nameOf } from "./words.js";

/** @import { Json } from "/static/runtime/apparatus.js" */
/** @import { Scene } from "./scene.js" */

const PATHS = {
  edit: "m4 16 .8-3.6L13.2 4 16 6.8l-8.4 8.4zm7.5-10.3 2.8 2.8",
  split: "M7.5 3h5v4h-5zM10 7v3m-5 3v-3h10v3M2.5 13h5v4h-5zm10 0h5v4h-5z",
  remove: "m5.5 5.5 9 9m0-9-9 9",
};

/** @type {(action: keyof typeof PATHS, label: string, place: number) => HTMLElement} */
const small = (action, label, place) =>
  button(
    action,
    { class: "tool", "data-place": place, title: label, "aria-label": label },
    lineIcon(PATHS[action]),
  );

/** @type {(scene: Scene) => boolean} */
export const mayNest = (scene) =>
  scene.offers("nesting") && scene.query.crystals.size < scene.config.most_crystals;

/** @type {(scene: Scene) => boolean} */
export const hasRoom = ({ crystal, config }) => crystal.inputs.length < config.most_inputs;

/** @type {(scene: Scene, id: string, place: number) => HTMLElement} */
function row(scene, id, place) {
  const { query, crystal, config } = scene;
  const [criterion, name, size] = [query.criteria.get(id), nameOf(query, id), scene.size(id)];
  const problem = scene.problem(id);
  const nothing = criterion && size === 0 && gettext("Nothing matches. Try other words.");
  const warning = problem ? explain(problem) : nothing;
  const how = criterion && manner(criterion, config);
  const weight = {
    name: "weight",
    "data-place": place,
    "aria-label": gettext("Weight of {name}", { name }),
  };
  return html(
    "li",
    { class: `input tint-${place}${scene.draft.editing === id ? " editing" : ""}`, "data-key": id },
    mark(place),
    criterion
      ? html(
          "p",
          { class: "name", title: name },
          html("bdi", {}, name),
          how && html("small", {}, how),
        )
      : button("open", { class: "name plain", value: id }, name),
    html("span", { class: "size" }, figure(size)),
    scene.offers("weights") &&
      html(
        "div",
        { class: "weight" },
        html("span", { "aria-hidden": "true" }, gettext("Weight")),
        ...slider(crystal.weights[place], weight),
      ),
    html(
      "div",
      { class: "tools" },
      criterion &&
        criterion.like === undefined &&
        small("edit", gettext("Change {name}", { name }), place),
      criterion &&
        mayNest(scene) &&
        small("split", gettext("Give {name} a crystal of its own", { name }), place),
      small("remove", gettext("Remove {name}", { name }), place),
    ),
    html("p", { class: "warning", role: "status" }, warning),
  );
}

/** @type {(name: string, label: string, options: Json, chosen: string) => HTMLElement} */
const menu = (name, label, options, chosen) =>
  html(
    "select",
    { name, "aria-label": label },
    ...Object.entries(options).map(([value, words]) =>
      html("option", { value, selected: value === chosen }, words),
    ),
  );

/** @param {Scene} scene */
export function form(scene) {
  const { draft, crystal, config } = scene;
  const editing = crystal.inputs.includes(draft.editing);
  if (!editing && !hasRoom(scene)) {
    const advice = mayNest(scene)
      ? gettext("This crystal is full. To add more, nest it in a new one.")
      : gettext("This crystal is full.");
    return [html("p", { class: "quiet" }, advice)];
  }
  const text = html("input", {
    name: "text",
    value: draft.text ?? "",
    maxlength: config.longest_text,
    autocomplete: "off",
    dir: "auto",
    placeholder: gettext("Words to look for"),
    "aria-label": gettext("Words to look for"),
    "aria-invalid": draft.empty ? "true" : null,
  });
  return [
    text,
    html("button", { class: "button primary" }, editing ? gettext("Change") : gettext("Add")),
    html(
      "div",
      { class: "manner" },
      menu("field", gettext("Where to look"), fields(config), draft.field),
      menu("match", gettext("How to match"), matches(), draft.match),
    ),
    editing && button("cancel", { class: "plain" }, gettext("Cancel")),
    html(
      "p",
      { class: "warning", role: "alert" },
      draft.empty && gettext("Type a word or two first."),
    ),
  ];
}

/** @type {(scene: Scene) => HTMLElement[]} */
export const inputs = (scene) => scene.crystal.inputs.map((id, place) => row(scene, id, place));
