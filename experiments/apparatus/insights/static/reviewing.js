/** What a reviewer's controls do. Others' insights, and their words, are logged by id only. */

import { asList, asNumber, asObject, asText, oneOf } from "/static/runtime/reading.js";
import { sketch } from "./clusters.js";
import { KINDS } from "./collection.js";
import { listed } from "./listing.js";
import { COLORS } from "./marks.js";
import { toggled } from "./parts.js";
import { Scene } from "./scene.js";
import { CARDS_AT_ONCE } from "./side.js";
import { graphSettings } from "./substrates.js";

/** @import { Json } from "/static/runtime/apparatus.js" */
/** @import { Actions, Editor } from "./editor.js" */

/** @type {(editor: Editor) => Actions} */
export const viewing = (editor) => ({
  view: ({ arg }) => editor.put("view", { view: arg }, editor.visit(arg)),
  query: ({ value }) =>
    editor.put("search", { query: value }, { query: value, listing: editor.part("listing", { page: 0 }) }),
  within: ({ value }) => editor.set("within", value),
  everything: () => editor.put("search", { query: "" }, { query: null, moment: null, playing: null }),
  side: ({ arg }) => editor.set("side", arg),
  kind: ({ value }) => editor.set("kind", value),
  sift: ({ value }) => editor.set("sift", value),
  sizes: ({ value }) => editor.set("sizes", value),
  label: ({ value }) => editor.set("label", value),
  threshold: ({ value }) => editor.set("threshold", Number(value)),
  weigh: ({ arg, value }) => editor.weigh({ ...editor.scene.dials, [arg]: Number(value) }),
  only: ({ arg }) => editor.weigh({ [arg]: 1 }),
  moment: ({ value }) =>
    editor.put(
      "moment",
      { bar: Number(value) },
      { moment: Number(value) < editor.scene.bars ? Number(value) : null, playing: null },
    ),
  play() {
    const { state, moment, bars } = editor.scene;
    if (state.playing) editor.put("pause", {}, { playing: null });
    else editor.put("play", {}, { playing: true, moment: moment < bars ? moment : 0 });
  },
  more: () => editor.set("cards", asNumber(editor.scene.state.cards, CARDS_AT_ONCE) + CARDS_AT_ONCE),
  scope: ({ value }) => list(editor, { scope: value }),
  order: ({ value }) => list(editor, { down: value === "down" }),
  page: ({ arg }) => list(editor, { page: Number(arg) }),
  sort({ arg }) {
    const { by, down } = listed(editor.scene);
    list(editor, { by: arg, down: by === arg && !down });
  },
});

/** @type {(editor: Editor, change: Json) => void} */
function list(editor, change) {
  editor.put("list", change, { listing: editor.part("listing", { page: 0, ...change }) });
  editor.rewind("list");
}

/** @type {(editor: Editor) => Actions} */
export function selecting(editor) {
  const { scene } = editor;
  /** @type {(part: "colors" | "importance", key: string, value: (old?: number) => number | null) => void} */
  const mark = (part, key, value) => {
    const keyword = scene.collection.keywords.get(key);
    if (!keyword) return;
    const [name, now] = [scene.collection.nameOf(keyword), value(scene[part].get(keyword))];
    const others = Object.entries(asObject(scene.state[part])).filter(
      ([it]) => scene.collection.named(it) !== keyword,
    );
    editor.put(
      part === "colors" ? "color" : part,
      { keyword: name, value: now },
      { [part]: { ...Object.fromEntries(others), [name]: now } },
    );
  };
  return {
    toggle: ({ arg }) => editor.select(toggled([...scene.selected], arg), "tick"),
    clear: () => editor.select([], "clear"),
    cluster: ({ arg, adding }) => editor.select(scene.field.clusters[Number(arg)].ids, "label", adding),
    found: ({ arg, adding }) => editor.select(scene.field.clusters[Number(arg)].ids, "group", adding),
    members: ({ arg, adding }) =>
      editor.select(scene.groups.find((it) => it.id === arg)?.ids ?? [], "group", adding),
    selectListed: () =>
      editor.select(
        listed(scene).all.map((it) => it.id),
        "table",
        !scene.full,
      ),
    evidence: ({ arg }) =>
      editor.select([arg, ...(scene.collection.byId.get(arg)?.evidence ?? [])], "evidence"),
    keyword({ arg, adding }) {
      const keyword = scene.collection.keywords.get(arg);
      if (!keyword) return;
      const ids = scene.shown.filter((it) => it.keywords.includes(keyword)).map((it) => it.id);
      editor.select(ids, "keyword", adding, { keyword: scene.collection.nameOf(keyword) });
    },
    importance: ({ arg, value }) => mark("importance", arg, () => (value === "1" ? null : Number(value))),
    color({ arg }) {
      const used = [...scene.colors.values()];
      const free = [...COLORS.keys()].find((it) => !used.includes(it)) ?? used.length % COLORS.length;
      mark("colors", arg, (old) => (old === undefined ? free : null));
    },
  };
}

/** @type {(editor: Editor) => Actions} */
export function grouping(editor) {
  const { scene } = editor;
  /** @type {(type: string, id: string, change: Json, more?: Json) => void} */
  const change = (type, id, fields, more) => {
    const group = { ...asObject(scene.state.groups)[id], ...fields };
    editor.put(type, { group: id }, { groups: editor.part("groups", { [id]: group }), ...more });
  };
  const next = () => `g${Object.keys(asObject(scene.state.groups)).length + 1}`;
  /** @param {string} id */
  const groupOf = (id) => scene.groups.find((it) => it.id === id);
  /** @type {(fields: Json, more?: Json) => void} */
  const graph = (fields, more) => {
    const { a, b } = { ...graphSettings(scene), ...fields };
    const compares = ("a" in fields || "b" in fields) && b && a !== b;
    const compared = compares ? { compared: editor.part("compared", { [`${a}+${b}`]: true }) } : {};
    editor.put(compares ? "compare" : "graph", compares ? { a, b } : fields, {
      regions: editor.part("regions", fields),
      ...compared,
      ...more,
    });
  };
  return {
    group: () => change("group", next(), { ids: [...scene.selected] }, { side: "groups" }),
    keep: ({ arg }) => change("group", next(), { ids: scene.field.clusters[Number(arg)].ids }),
    extend: ({ arg }) =>
      change("extend", arg, { ids: [...new Set([...(groupOf(arg)?.ids ?? []), ...scene.selected])] }),
    track: ({ arg }) => change("track", arg, { tracked: !groupOf(arg)?.tracked }),
    ungroup: ({ arg }) => change("ungroup", arg, { removed: true }),
    compare({ arg }) {
      const { a } = graphSettings(scene);
      graph(a === "all" || a === arg ? { a: arg, b: "" } : { b: arg }, editor.visit("regions"));
    },
    graph: ({ arg, value }) => graph({ [arg]: value }),
    least: ({ value }) => graph({ least: Number(value) }),
    link: ({ arg }) => graph({ links: toggled(graphSettings(scene).links, arg) }),
    raise({ arg }) {
      const keyword = scene.collection.keywords.get(arg);
      if (keyword)
        graph({ raised: [...new Set([scene.collection.nameOf(keyword), ...graphSettings(scene).raised])] });
      editor.rewind("regions");
    },
    restore({ arg }) {
      const { view = {}, evidence = [] } = scene.collection.byId.get(arg) ?? {};
      const groups = { ...asObject(scene.state.groups) };
      const [a = "all", b = ""] = asList(view.columns)
        .slice(0, 2)
        .map((ids) => {
          if (!Array.isArray(ids)) return "all";
          const id = `g${Object.keys(groups).length + 1}`;
          groups[id] = { ids: scene.collection.find(ids).map((it) => it.id), restored: true };
          return id;
        });
      const { regions, ...kept } = settingsOf(scene, view);
      const last = scene.collection.byId.get(asText(view.until));
      const rest = {
        moment: last ? scene.barOf(last) : null,
        groups,
        regions: { ...regions, a, b },
        selected: [arg, ...evidence],
        query: null,
        playing: null,
      };
      editor.put(
        "restore",
        { insight: arg },
        { ...kept, ...rest, ...editor.visit(oneOf(view.view, scene.views)) },
      );
    },
  };
}

/**
 * What a hypothesis keeps of a state. It is read as this page would read it, so that no word of
 * its author's, such as a search, gets into the log of whoever opens it.
 * @param {Scene} scene
 * @param {Json} state
 */
function settingsOf(scene, state) {
  const { weights, threshold, importance, colors, regions } = state;
  const { collection } = scene;
  const other = new Scene(scene.config);
  other.state = { weights, threshold, importance, colors, regions, insights: scene.state.insights };
  const graph = graphSettings(other);
  const raised = graph.raised
    .flatMap((name) => collection.named(name) ?? [])
    .map((it) => collection.nameOf(it));
  return {
    weights: other.dials,
    threshold: other.threshold,
    importance: collection.namesOf(other.importance),
    colors: collection.namesOf(other.colors),
    label: oneOf(state.label, ["", ...KINDS]),
    regions: { ...graph, raised },
  };
}

/** @type {(editor: Editor) => Actions} Section 5.7. */
export function hypothesising(editor) {
  const { scene } = editor;
  const view = () => {
    if (!scene.full) return { view: scene.view };
    const { a, b } = graphSettings(scene);
    const columns = [a, b].filter(Boolean).map((id) => scene.groups.find((it) => it.id === id)?.ids ?? id);
    // A bar of the timeline is another time in a pool that has grown.
    const last = scene.collection.insights.findLast((it) => scene.barOf(it) <= scene.moment);
    return {
      ...settingsOf(scene, scene.state),
      ...(last && scene.moment < scene.bars && { until: last.id }),
      view: scene.view,
      sketch: sketch(scene),
      ...(scene.view === "regions" && { columns }),
    };
  };
  return {
    idea: ({ arg, value }) =>
      editor.put("write", { part: arg }, { idea: editor.part("idea", { [arg]: value }) }),
    hypothesise() {
      const { name, note } = asObject(scene.state.idea);
      if (!asText(name).trim() || !scene.selected.size) return;
      const record = {
        type: "hypothesis",
        hypothesis: name.trim(),
        note: asText(note).trim(),
        evidence: [...scene.selected],
        view: view(),
      };
      editor.save(record, undefined, (id) => ({ idea: null, selected: [id] }));
      editor.rewind("selection");
    },
  };
}
