/** What the controls of the data view do: choosing charts and items, and annotating. */

import { asObject, asText, asTexts } from "/static/runtime/reading.js";
import { MOST_AXES, drafted } from "./composer.js";
import { toggled } from "./parts.js";
import { graphOf } from "./regions.js";
import { charted } from "./tables.js";

/** @import { Json } from "/static/runtime/apparatus.js" */
/** @import { Actions, Editor } from "./editor.js" */

/** @type {(editor: Editor) => Actions} */
export function charting(editor) {
  const { scene } = editor;
  /** @type {(fields: Json, more?: Json) => void} */
  const show = (fields, more) =>
    editor.put("chart", fields, { data: editor.part("data", fields), ...more });
  /** @param {Json} fields */
  const redrafted = (fields) => ({ draft: scene.state.draft && editor.part("draft", fields) });
  // What is drafted on other data is another insight, and must not replace the one that was opened.
  const elsewhere = () => redrafted({ dimensions: null, editing: null });
  return {
    table: ({ value }) => editor.put("chart", { table: value }, { data: { table: value }, ...elsewhere() }),
    plot: ({ arg, value }) => show({ [arg]: value, box: null }, redrafted({ dimensions: null })),
    find: ({ value }) => show({ find: value }),
    axis: ({ arg }) =>
      show({
        axes: toggled(
          scene.data.axes.map((it) => it.name),
          arg,
        ).slice(-MOST_AXES),
      }),
    pick: ({ arg }) => editor.pick(toggled(scene.data.picked, Number(arg)), "tick"),
    unpick: () => editor.pick([], "clear"),
    category({ value }) {
      if (!value) return;
      const [index, wanted] = JSON.parse(value);
      editor.pick(
        scene.data.table.categories[index].values.flatMap((it, row) => (it === wanted ? row : [])),
        "category",
      );
    },
    revisit({ arg }) {
      const insight = scene.collection.byId.get(arg);
      const table = scene.tables.find((it) => it.name === insight?.table);
      if (!insight || !table) return;
      // Its dimensions and items are what someone found, and must go if they withdraw.
      const data = insight.editable
        ? charted(table, insight.dimensions, table.rowsOf(insight.items))
        : { table: table.name, of: arg };
      // Its flag shows while it is selected.
      const selected = [...new Set([arg, ...scene.selected])];
      const draft = scene.state.draft?.editing === arg ? {} : elsewhere();
      editor.put(
        "revisit",
        { insight: arg },
        { data, ...draft, ...(scene.views.length > 1 && { selected }), ...editor.visit("data") },
      );
    },
    chart({ arg }) {
      const [side, region, key] = JSON.parse(arg);
      const row = graphOf(scene)
        .columns[side].find((it) => it.key === region)
        ?.rows.find((it) => it.key === key);
      const table = scene.tables.find(({ name }) => row?.insights.some((it) => it.table === name));
      const name = table?.dimensions.find((it) => key === `dimension:${it.name.toLowerCase()}`)?.name;
      if (!row || !table || !name) return;
      const partner = row.insights
        .filter((it) => it.table === table.name)
        .flatMap((it) => it.dimensions)
        .find((it) => it !== name);
      const data = charted(table, partner ? [name, partner] : [name], []);
      editor.put(
        "revisit",
        { dimension: name },
        { data, selected: row.insights.map((it) => it.id), ...elsewhere(), ...editor.visit("data") },
      );
    },
  };
}

/** @type {(editor: Editor) => Actions} */
export function annotating(editor) {
  const { scene } = editor;
  /** @type {(type: string, data: Json, fields: Json) => void} */
  const write = (type, data, fields) => editor.put(type, data, { draft: editor.part("draft", fields) });
  /** @param {string} name */
  const dimension = (name) => {
    const drafting = drafted(scene);
    if (!drafting || !name) return;
    const dimensions = toggled(drafting.record.dimensions, name).slice(-drafting.template.dimensions[1]);
    write("write", { part: "dimensions" }, { dimensions });
  };
  const draft = () => asObject(scene.state.draft);
  return {
    template: ({ arg }) => write("template", { type: arg }, { type: arg, dimensions: null }),
    dimension: ({ arg }) => dimension(arg),
    addDimension: ({ value }) => dimension(value),
    tag: ({ arg }) => write("write", { part: "tags" }, { tags: toggled(asTexts(draft().tags), arg) }),
    draft: ({ arg, value }) => write("write", { part: arg }, { [arg]: value }),
    discard: () => editor.put("discard", {}, { draft: null }),
    save() {
      const drafting = drafted(scene);
      if (!drafting || drafting.obstacle) return;
      const data = editor.picking({ picked: null });
      editor.save(drafting.record, asText(draft().editing) || undefined, () => ({ draft: null, data }));
    },
    edit({ arg }) {
      const insight = scene.collection.byId.get(arg);
      const table = scene.tables.find((it) => it.name === insight?.table);
      if (!insight || !table) return;
      const { type, dimensions, items, tags, hypothesis, note } = insight;
      const again = { editing: arg, type, dimensions, tags, hypothesis, note };
      editor.put(
        "edit",
        { insight: arg },
        { draft: again, data: charted(table, dimensions, table.rowsOf(items)), ...editor.visit("data") },
      );
      editor.rewind("composer");
    },
    remove({ arg }) {
      const trash = { id: arg, record: asObject(scene.state.insights)[arg] };
      const selected = [...scene.selected].filter((it) => it !== arg);
      editor.put(
        "delete",
        { insight: arg },
        { insights: editor.part("insights", { [arg]: null }), trash, selected },
      );
    },
    undelete() {
      const { id, record } = asObject(scene.state.trash);
      editor.put(
        "undo",
        { insight: id },
        { insights: editor.part("insights", { [id]: record }), trash: null },
      );
    },
  };
}
