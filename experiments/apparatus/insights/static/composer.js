/** The panels beside the charts: finding items, and annotating an insight from a template. */

import { html } from "/static/runtime/dom.js";
import { asObject, asText, asTexts } from "/static/runtime/reading.js";
import { gettext, ngettext } from "/static/runtime/words.js";

import { card } from "./cards.js";
import { ownInsight, plain } from "./collection.js";
import { inRange } from "./figures.js";
import { glyph } from "./marks.js";
import { button, choice, entry, labelled, scroller, tick, toggle, words } from "./parts.js";
import { undoing } from "./side.js";
import { number, shortened, typeNames } from "./words.js";

/** @import { Template } from "./figures.js" */
/** @import { Scene } from "./scene.js" */

export const MOST_AXES = 10;
const MOST_LISTED = 100;
const MOST_TAGS = 12;

/** @param {Scene} scene The rows whose names match, from the highest across. */
function foundRows({ data: { table, x, find } }) {
  const wanted = plain(find).trim();
  const rows = [...table.items.keys()].filter((row) => !wanted || plain(table.items[row]).includes(wanted));
  return rows.sort((a, b) => (x.values[b] ?? -Infinity) - (x.values[a] ?? -Infinity) || a - b);
}

/** @param {Scene} scene */
export function finder(scene) {
  const { table, x, axes, picked, find } = scene.data;
  const [rows, chosen] = [foundRows(scene), new Set(picked)];
  const categories = table.categories.map(({ name, values }, index) => {
    const options = [...new Set(values)]
      .filter(Boolean)
      .sort()
      .map((it) => html("option", { value: JSON.stringify([index, it]) }, it));
    return html("optgroup", { label: name }, ...options);
  });
  const category = choice("category", [["", gettext("Select a category…")]], "", {
    "aria-label": gettext("Select a category"),
  });
  category.append(...categories);
  const items = rows.slice(0, MOST_LISTED).map((row) => {
    const name = words(table.items[row], { class: "grows", title: table.items[row] });
    const line = tick(
      "pick",
      row,
      chosen.has(row),
      name,
      html("span", { class: "value" }, number(x.values[row])),
    );
    line.dataset.row = String(row);
    return line;
  });
  return [
    scene.tables.length > 1 &&
      labelled(
        gettext("Table"),
        choice(
          "table",
          scene.tables.map((it) => [it.name, it.name]),
          table.name,
        ),
      ),
    html("h2", {}, gettext("Items"), html("span", { class: "count" }, String(table.items.length))),
    categories.length > 0 && category,
    entry("find", find, {
      type: "search",
      maxlength: 100,
      placeholder: gettext("Find an item"),
      "aria-label": gettext("Find an item"),
    }),
    scroller(
      "items",
      gettext("Items"),
      ...items,
      rows.length > MOST_LISTED &&
        html(
          "p",
          { class: "tip" },
          gettext("Type above to find the other {count}.", { count: rows.length - MOST_LISTED }),
        ),
    ),
    html("h2", {}, gettext("Parallel axes")),
    scroller(
      "axes",
      gettext("Parallel axes"),
      ...table.dimensions.map((it) =>
        tick(
          "axis",
          it.name,
          axes.includes(it),
          words(shortened(it.name, 28), { class: "grows", title: it.name }),
        ),
      ),
    ),
  ];
}

/** @param {Scene} scene The insight that saving would make, or why there is none. */
export function drafted(scene) {
  const { table, x, y, picked, brushes } = scene.data;
  const draft = asObject(scene.state.draft);
  /** @type {Template | undefined} */
  const template = scene.config.templates.find((/** @type {Template} */ it) => it.name === draft.type);
  if (!template) return undefined;
  const brushed = brushes.map((it) => it.axis);
  const inView = [...new Set(brushed.length >= template.dimensions[0] ? brushed : [...brushed, x, y])];
  const chosen = draft.dimensions ? table.dimensionsOf(asTexts(draft.dimensions)) : inView;
  const typed = asText(draft.tag)
    .split(/[,，、،]/)
    .map((it) => it.trim().slice(0, 40));
  const record = {
    type: template.name,
    table: table.name,
    dimensions: chosen.slice(0, template.dimensions[1]).map((it) => it.name),
    items: picked.map((row) => table.items[row]),
    tags: [...new Set([...asTexts(draft.tags), ...typed.filter(Boolean)])].slice(0, MOST_TAGS),
    hypothesis: asText(draft.hypothesis).trim(),
    note: asText(draft.note).trim(),
  };
  const insight = { ...ownInsight("", record, scene.config, scene.tables), at: 0 };
  return { template, record, insight, obstacle: insight.figures.length ? "" : obstacle(template, record) };
}

/** @type {(template: Template, record: {items: string[], dimensions: string[]}) => string} */
function obstacle(template, { items, dimensions }) {
  const [fewest, most] = template.items;
  if (items.length < fewest)
    return ngettext("Select an item first.", "Select at least {count} items first.", fewest);
  if (items.length > most)
    return ngettext("Select just one item for this.", "Select at most {count} items for this.", most);
  const [least] = template.dimensions;
  if (!inRange(dimensions.length, template.dimensions))
    return ngettext("Add a dimension.", "This needs {count} dimensions.", least);
  return gettext(
    "This cannot be worked out: values are missing, too few or all the same. Try other items or dimensions.",
  );
}

/** @type {(scene: Scene, drafting: NonNullable<ReturnType<typeof drafted>>) => HTMLElement} */
function form(scene, { record, insight, obstacle }) {
  const draft = asObject(scene.state.draft);
  const own = scene.collection.insights.filter((it) => it.author === insight.author).flatMap((it) => it.tags);
  const tags = [...new Set([...scene.config.tags, ...own.slice(-12), ...asTexts(draft.tags)])];
  const others = scene.data.table.dimensions.filter((it) => !record.dimensions.includes(it.name));
  /** @type {(part: string, label: string, more: object) => HTMLElement} */
  const field = (part, label, more) =>
    entry("draft", asText(draft[part]), {
      "data-arg": part,
      placeholder: label,
      "aria-label": label,
      ...more,
    });
  return html(
    "div",
    { class: "draft" },
    html(
      "div",
      { role: "status" },
      obstacle
        ? html("p", { class: "notice" }, obstacle)
        : card(scene, { ...insight, tags: [], note: "", hypothesis: "" }, { bare: true }),
    ),
    html(
      "div",
      { class: "chips" },
      ...record.dimensions.map((name) =>
        button(
          "dimension",
          name,
          { class: "chip dimension", "aria-label": gettext("Leave out {name}", { name }) },
          words(shortened(name, 26)),
          "×",
        ),
      ),
      choice(
        "addDimension",
        [
          ["", gettext("Add a dimension…")],
          ...others.map((it) => /** @type {[string, string]} */ ([it.name, it.name])),
        ],
        "",
        { "aria-label": gettext("Add a dimension") },
      ),
    ),
    html(
      "div",
      { class: "chips" },
      ...tags.map((it) => {
        const chosen = asTexts(draft.tags).includes(it);
        const disabled = !chosen && record.tags.length === MOST_TAGS;
        return toggle("tag", it, chosen, { class: "chip tag", disabled }, words(it));
      }),
    ),
    field("tag", gettext("Other tags, with commas between"), { maxlength: 200, "data-enter": "save" }),
    field("hypothesis", gettext("A hypothesis that it supports (optional)"), {
      maxlength: 200,
      "data-enter": "save",
    }),
    field("note", gettext("Notes (optional)"), { rows: 2, maxlength: 2000 }),
    html(
      "div",
      { class: "ends" },
      button(
        "save",
        null,
        { class: "button primary", disabled: Boolean(obstacle) },
        draft.editing ? gettext("Save changes") : gettext("Save insight"),
      ),
      button("discard", null, { class: "button" }, gettext("Cancel")),
    ),
  );
}

/** @param {Scene} scene */
export function composer(scene) {
  const drafting = drafted(scene);
  const { picked } = scene.data;
  const made = scene.collection.insights.filter((it) => it.editable).reverse();
  const templates = scene.config.templates.map((/** @type {Template} */ { name, label }) =>
    toggle(
      "template",
      name,
      name === drafting?.template.name,
      {},
      glyph(scene, name),
      words(label ?? typeNames()[name]),
    ),
  );
  const state = picked.length
    ? ngettext("{count} item is selected.", "{count} items are selected.", picked.length)
    : gettext("Click a point, drag a box, or drag along an axis.");
  return [
    html("h2", { class: "head" }, gettext("What did you find?")),
    scroller(
      "composer",
      gettext("Your insights"),
      html("p", { class: "tip", role: "status" }, state),
      html("div", { class: "templates" }, ...templates),
      drafting ? form(scene, drafting) : html("div"),
      html("h2", {}, gettext("Your insights"), html("span", { class: "count" }, String(made.length))),
      undoing(scene),
      ...made.map((it) => card(scene, it)),
    ),
  ];
}
