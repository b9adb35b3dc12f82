/** The selection spelled out as a Boolean query, and its results in order of relevance. */

import { html } from "/static/runtime/dom.js";
import { asList } from "/static/runtime/reading.js";
import { gettext } from "/static/runtime/words.js";
import { resourceRow } from "/static/search/row.js";

import { placesOf, selectionOf } from "./algebra.js";
import { button, decimal, figure, mark, nameOf, results } from "./words.js";

/** @import { Json } from "/static/runtime/apparatus.js" */
/** @import { Scene } from "./scene.js" */

/** Beyond this many tokens a query has letters in place of names. */
const LONG = 24;

/** @type {(scene: Scene) => boolean} */
const selects = ({ crystal }) =>
  crystal.continuous ? crystal.inputs.length > 0 : selectionOf(crystal).length > 0;

/** @type {(place: number, words: string) => HTMLElement} */
const term = (place, words) =>
  html("span", { class: `term tint-${place}` }, mark(place), words && html("bdi", {}, words));

/** @type {(scene: Scene) => (Node | string)[]} */
function spelled(scene) {
  const { crystal, query, found } = scene;
  if (!selects(scene))
    return [html("span", { class: "quiet" }, gettext("Nothing is selected yet."))];
  if (crystal.continuous) {
    const above = gettext("Relevance above {threshold}, with these weights:", {
      threshold: decimal(crystal.threshold),
    });
    return [
      above,
      html("br"),
      ...crystal.weights.flatMap((weight, i) => [term(i, decimal(weight)), " "]),
    ];
  }
  const tokens = scene.comparable ? asList(found.query) : [];
  /** @type {Json} */
  const operators = { AND: gettext("AND"), OR: gettext("OR"), NOT: gettext("NOT") };
  return tokens.flatMap((token, i) => {
    const gap = token === "(" || tokens[i + 1] === ")" ? "" : " ";
    if (typeof token !== "number") return [html("b", {}, operators[token] ?? token), gap];
    return [
      term(token, tokens.length > LONG ? "" : nameOf(query, crystal.inputs[token] ?? "")),
      gap,
    ];
  });
}

/** @param {Scene} scene */
export function summary(scene) {
  const { query } = scene;
  const values = { name: nameOf(query, query.top), results: results(scene.size(query.top)) };
  const size = selects(scene) ? scene.size(query.open) : 0;
  return [
    html("h2", { "aria-live": "polite" }, results(size)),
    html(
      "p",
      { class: "spelled", tabindex: 0, "aria-busy": String(selects(scene) && !scene.listed) },
      ...spelled(scene),
    ),
    query.open !== query.top &&
      button(
        "open",
        { class: "upward", value: query.top },
        gettext("↑ These feed your answer, {name}: {results}", values),
      ),
  ];
}

/** @type {(scene: Scene, row: Json) => HTMLElement} */
function item({ crystal }, row) {
  const node = resourceRow(row, {});
  const marks = placesOf(row.icon & (2 ** crystal.inputs.length - 1)).map(mark);
  node.dataset.key = row.id;
  node.append(html("span", { class: "marks" }, ...marks));
  return node;
}

/** @param {Scene} scene */
export function list(scene) {
  const { found, crystal, config } = scene;
  /** @type {(words: string) => HTMLElement[]} */
  const note = (words) => [html("p", { class: "note" }, words)];
  if (!crystal.inputs.length)
    return note(gettext("The results that you select will be listed here."));
  if (!selects(scene))
    return note(gettext("Select icons in the crystal to see their results here."));
  const rows = scene.comparable ? asList(found.rows) : [];
  if (!rows.length) {
    return scene.listed
      ? note(gettext("Your selection holds nothing. Select more, or change a criterion."))
      : note(gettext("The list follows as soon as the server answers. You can carry on."));
  }
  const [first, total] = [Number(found.first), found.sizes?.[scene.query.open]];
  const span = {
    first: figure(first + 1),
    last: figure(first + rows.length),
    total: figure(total),
  };
  const page = first / config.page_size;
  /** @type {(to: number, words: string, possible: boolean) => HTMLElement} */
  const turn = (to, words, possible) =>
    button(
      "page",
      { class: "plain", value: possible ? to : page, "aria-disabled": String(!possible) },
      words,
    );
  return [
    // Another list is another element, which starts at its top.
    html(
      "ol",
      { "data-key": `${first}/${total}`, "aria-busy": String(!scene.listed) },
      ...rows.map((row) => item(scene, row)),
    ),
    html(
      "footer",
      {},
      turn(page - 1, gettext("Previous"), page > 0),
      html("span", { class: "quiet" }, gettext("{first} to {last} of {total}", span)),
      turn(page + 1, gettext("Next"), first + rows.length < total),
    ),
  ];
}
