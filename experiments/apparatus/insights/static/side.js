/** The panel beside every review view: the selection, the keywords and the groups. */

import { html } from "/static/runtime/dom.js";
import { asNumber, asObject, asText, oneOf } from "/static/runtime/reading.js";
import { gettext } from "/static/runtime/words.js";

import { cardOf } from "./cards.js";
import { keywordTable } from "./keywords.js";
import { button, empty, entry, scroller, toggle, words } from "./parts.js";
import { shortened } from "./words.js";

/** @import { Child } from "/static/runtime/dom.js" */
/** @import { Scene } from "./scene.js" */

export const CARDS_AT_ONCE = 20;
const MOST_CLUSTERS = 60;

/** @type {(scene: Scene, id: string) => string} */
export function groupName(scene, id) {
  const group = scene.groups.find((it) => it.id === id);
  if (!group) return gettext("All that are shown");
  const label = scene.labelOf(group.ids, ["tag", "dimension", "item", "author", "hypothesis"]);
  return gettext("Group {number}: {label}", {
    number: group.number,
    label: label.map((it) => shortened(it, 24)).join(", "),
  });
}

/** @param {Scene} scene */
export const undoing = ({ state }) =>
  html(
    "p",
    { class: "undo", role: "status" },
    ...(state.trash
      ? [gettext("Your insight was deleted."), button("undelete", null, { class: "link" }, gettext("Undo"))]
      : []),
  );

/** @param {Scene} scene */
function selection(scene) {
  const ids = [...scene.selected];
  if (!ids.length) {
    const how = scene.full
      ? gettext(
          "Click an insight, a label or a word to read it here. Hold Shift to add more, or drag a box around several.",
        )
      : gettext("Tick the insights that belong together. They gather here.");
    const hint = empty(how, gettext("Then save what they show as a hypothesis."));
    // A stray click must not hide what someone has begun to write.
    return [undoing(scene), hint, Boolean(scene.state.idea) && ideaForm(scene)];
  }
  const most = asNumber(scene.state.cards, CARDS_AT_ONCE);
  return [
    undoing(scene),
    html(
      "div",
      { class: "toolbar" },
      scene.full && button("group", null, { class: "small" }, gettext("Make a group")),
      button("clear", null, { class: "small" }, gettext("Select none")),
    ),
    scroller(
      "selection",
      gettext("Selected insights"),
      ...ids.slice(0, most).map((id) => cardOf(scene, id, { pictured: ids.length <= 3 })),
      ids.length > most && button("more", null, { class: "small" }, gettext("Show more")),
    ),
    ideaForm(scene),
  ];
}

/** @param {Scene} scene */
function ideaForm({ state, selected }) {
  const idea = asObject(state.idea);
  const name = asText(idea.name);
  return html(
    "div",
    { class: "idea" },
    html("h2", {}, gettext("What do these show?")),
    entry("idea", name, {
      "data-arg": "name",
      "data-enter": "hypothesise",
      maxlength: 200,
      placeholder: gettext("Your hypothesis"),
      "aria-label": gettext("Your hypothesis"),
    }),
    entry("idea", asText(idea.note), {
      "data-arg": "note",
      rows: 2,
      maxlength: 2000,
      placeholder: gettext("Notes (optional)"),
      "aria-label": gettext("Notes (optional)"),
    }),
    button(
      "hypothesise",
      null,
      { class: "button primary", disabled: !name.trim() || !selected.size },
      gettext("Save hypothesis"),
    ),
  );
}

/** @param {Scene} scene */
function groupTable(scene) {
  const small = { class: "small" };
  const ours = scene.groups.map(({ id, ids, tracked }) =>
    html(
      "li",
      { class: "own", "data-group": id },
      button("members", id, { class: "link grows" }, words(groupName(scene, id))),
      html("span", { class: "count" }, String(ids.length)),
      html(
        "div",
        {},
        toggle("track", id, tracked, small, gettext("Track")),
        button("compare", id, small, gettext("Compare")),
        button("extend", id, { ...small, disabled: !scene.selected.size }, gettext("Add selected")),
        button("ungroup", id, small, gettext("Remove")),
      ),
    ),
  );
  const found = scene.field.clusters.slice(0, MOST_CLUSTERS).map(({ ids }, number) => {
    const label =
      scene
        .labelOf(ids)
        .map((it) => shortened(it, 30))
        .join(", ") || "–";
    return html(
      "li",
      {},
      button("found", number, { class: "link grows" }, words(label)),
      html("span", { class: "count" }, String(ids.length)),
      button(
        "keep",
        number,
        { ...small, "aria-label": gettext("Keep: {label}", { label }) },
        gettext("Keep"),
      ),
    );
  });
  return [
    scroller(
      "groups",
      gettext("Groups"),
      html("h2", {}, gettext("Your groups")),
      ours.length
        ? html("ul", { class: "rows" }, ...ours)
        : html("p", { class: "tip" }, gettext("Keep one from below, or make one from a selection.")),
      html("h2", {}, gettext("In the clusters now")),
      html("ul", { class: "rows" }, ...found),
    ),
  ];
}

/** @type {(scene: Scene) => Child[]} */
export function side(scene) {
  const chosen = gettext("Selected ({count})", { count: scene.selected.size });
  if (!scene.full) return [html("h2", { class: "head" }, chosen), ...selection(scene)];
  const panels = { selection, keywords: keywordTable, groups: groupTable };
  const names = { selection: chosen, keywords: gettext("Keywords"), groups: gettext("Groups") };
  const all = /** @type {(keyof panels)[]} */ (Object.keys(panels));
  const open = oneOf(scene.state.side, all);
  return [
    html("div", { class: "tabs" }, ...all.map((it) => toggle("side", it, it === open, {}, names[it]))),
    ...panels[open](scene),
  ];
}
