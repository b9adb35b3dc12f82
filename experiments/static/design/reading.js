/** The form that says how a corpus is read. Its fields are the options of the corpus's kind. */

import { html } from "../runtime/dom.js";

/** @import { Json } from "../runtime/apparatus.js" */

/** @type {Record<string, string>} */
const LABELS = { text: "Column of documents", label: "Column of categories", id: "Column of ids" };

/**
 * @param {string} label
 * @param {HTMLElement} field
 * @param {string} [about]
 */
const labelled = (label, field, about) => html("label", { class: "grows" }, label, field, about && html("span", { class: "about" }, about));

/**
 * @param {string} name
 * @param {Json[]} columns
 * @param {string | undefined} chosen
 * @param {string} none
 */
function columnChoice(name, columns, chosen, none) {
  const names = new Set([...columns.map((column) => column.name), ...(chosen ? [chosen] : [])]);
  const options = [...names].map((value) => html("option", { value, selected: value === chosen }, value));
  return html("select", { class: "field", name }, html("option", { value: "" }, none), ...options);
}

/** @param {Json[]} columns */
function samples(columns) {
  const rows = columns.map(({ name, values }) => html("tr", {}, html("th", { scope: "row" }, name), html("td", { dir: "auto" }, values.join(" · "))));
  const head = html("tr", {}, html("th", { scope: "col" }, "Column"), html("th", { scope: "col" }, "Commonest values"));
  return html("table", { class: "listing samples" }, html("thead", {}, head), html("tbody", {}, ...rows));
}

/**
 * @param {Json} corpus
 * @returns {{form: HTMLFormElement, entryOf(fields: FormData): Json}}
 */
export function readingForm({ entry, options, columns }) {
  /**
   * @param {string} name
   * @param {unknown} value
   */
  const box = (name, value) => html("input", { class: "field", name, value: value === undefined ? "" : String(value) });
  const [[column, wanted] = [], ...otherConditions] = Object.entries(entry.where ?? {});
  const values = [wanted ?? []].flat().join(", ");
  /** @type {Json[]} */
  const simple = options.filter((/** @type {Json} */ { key, fields }) => key !== "where" && !fields.length);
  /** @type {{key: string, field: string, was: string}[]} */
  const mapped = (columns.length ? options : []).flatMap((/** @type {Json} */ { key, fields }) =>
    fields.map((/** @type {string} */ field) => ({ key, field, was: [entry[key]?.[field] ?? []].flat().join(", ") })),
  );
  const mapping = mapped.map(({ key, field, was }) => labelled(`Column of ${field}`, columnChoice(`${key}.${field}`, columns, was, "Automatic")));
  const fields = simple.map(({ key, about, column }) => {
    const label = LABELS[key] ?? key[0].toUpperCase() + key.slice(1);
    const field = column && columns.length ? columnChoice(key, columns, entry[key], "Automatic") : box(key, entry[key]);
    return labelled(label, field, about);
  });
  const filters = columns.length > 0 && options.some((/** @type {Json} */ { key }) => key === "where");
  const filter = [
    labelled("Keep only rows whose", columnChoice("where", columns, column, "(all rows)")),
    labelled("is one of", box("values", values), "Put commas between the values."),
  ];
  const form = html(
    "form",
    {},
    columns.length > 0 && samples(columns),
    html("div", { class: "controls options" }, ...mapping, ...fields, ...(filters ? filter : []), labelled("File or folder", box("path", entry.path))),
    html("button", { class: "button" }, "Import with these choices"),
    html("div", { class: "outcome" }),
  );

  /** @param {FormData} filled */
  function entryOf(filled) {
    const changed = { ...entry };
    for (const key of ["path", ...simple.map(({ key }) => key)]) changed[key] = filled.get(key) || undefined;
    for (const { key, field, was } of mapped) {
      const chosen = filled.get(`${key}.${field}`);
      if (chosen !== was) changed[key] = { ...changed[key], [field]: chosen || undefined };
      if (!Object.values(changed[key] ?? {}).some(Boolean)) changed[key] = undefined;
    }
    if (filters && (filled.get("where") !== (column ?? "") || filled.get("values") !== values)) {
      const allowed = String(filled.get("values")).split(",").map((value) => value.trim());
      const conditions = [...(filled.get("where") ? [[filled.get("where"), allowed]] : []), ...otherConditions];
      changed.where = conditions.length ? Object.fromEntries(conditions) : undefined;
    }
    return changed;
  }
  return { form, entryOf };
}
