/** What a reviewer's controls do. Others' insights, and their words, are logged by id only. */

import { asObject } from "/static/runtime/changes.js";

import { sketch } from "./clusters.js";
import { KINDS } from "./collection.js";
import { listed } from "./listing.js";
import { COLORS } from "./marks.js";
import { asList, asNumber, asText, oneOf, toggled } from "./reading.js";
import { Scene } from "./scene.js";
import { CARDS_AT_ONCE } from "./side.js";
import { graphSettings } from "./substrates.js";

/** @import { Json } from "/static/runtime/apparatus.js" */
/** @import { Keyword } from "./collection.js" */
/** @import { Actions, Session } from "./session.js" */

/** @type {(session: Session) => Actions} */
export const viewing = (session) => ({
  view: ({ arg }) => session.put("view", { view: arg }, session.visit(arg)),
  query: ({ value }) =>
    session.put("search", { query: value }, { query: value, listing: session.part("listing", { page: 0 }) }),
  within: ({ value }) => session.set("within", value),
  everything: () => session.put("search", { query: "" }, { query: null, moment: null, playing: null }),
  side: ({ arg }) => session.set("side", arg),
  kind: ({ value }) => session.set("kind", value),
  sift: ({ value }) => session.set("sift", value),
  sizes: ({ value }) => session.set("sizes", value),
  label: ({ value }) => session.set("label", value),
  threshold: ({ value }) => session.set("threshold", Number(value)),
  weigh: ({ arg, value }) => session.weigh({ ...session.scene.dials, [arg]: Number(value) }),
  only: ({ arg }) => session.weigh({ [arg]: 1 }),
  moment: ({ value }) =>
    session.put(
      "moment",
      { bar: Number(value) },
      { moment: Number(value) < session.scene.bars ? Number(value) : null, playing: null },
    ),
  play() {
    const { state, moment, bars } = session.scene;
    if (state.playing) session.put("pause", {}, { playing: null });
    else session.put("play", {}, { playing: true, moment: moment < bars ? moment : 0 });
  },
  more: () => session.set("cards", asNumber(session.scene.state.cards, CARDS_AT_ONCE) + CARDS_AT_ONCE),
  scope: ({ value }) => list(session, { scope: value }),
  order: ({ value }) => list(session, { down: value === "down" }),
  page: ({ arg }) => list(session, { page: Number(arg) }),
  sort({ arg }) {
    const { by, down } = listed(session.scene);
    list(session, { by: arg, down: by === arg && !down });
  },
});

/** @type {(session: Session, change: Json) => void} */
function list(session, change) {
  session.put("list", change, { listing: session.part("listing", { page: 0, ...change }) });
  session.rewind("list");
}

/** @type {(session: Session) => Actions} */
export function selecting(session) {
  const { scene } = session;
  /** @type {(part: "colors" | "importance", key: string, value: (old?: number) => number | null) => void} */
  const mark = (part, key, value) => {
    const keyword = scene.collection.keywords.get(key);
    if (!keyword) return;
    const [name, now] = [scene.collection.nameOf(keyword), value(scene[part].get(keyword))];
    const others = Object.entries(asObject(scene.state[part])).filter(
      ([it]) => scene.collection.named(it) !== keyword,
    );
    session.put(
      part === "colors" ? "color" : part,
      { keyword: name, value: now },
      { [part]: { ...Object.fromEntries(others), [name]: now } },
    );
  };
  return {
    toggle: ({ arg }) => session.select(toggled([...scene.selected], arg), "tick"),
    clear: () => session.select([], "clear"),
    cluster: ({ arg, adding }) => session.select(scene.field.clusters[Number(arg)].ids, "label", adding),
    found: ({ arg, adding }) => session.select(scene.field.clusters[Number(arg)].ids, "group", adding),
    members: ({ arg, adding }) =>
      session.select(scene.groups.find((it) => it.id === arg)?.ids ?? [], "group", adding),
    selectListed: () =>
      session.select(
        listed(scene).all.map((it) => it.id),
        "table",
        !scene.full,
      ),
    evidence: ({ arg }) =>
      session.select([arg, ...(scene.collection.byId.get(arg)?.evidence ?? [])], "evidence"),
    keyword({ arg, adding }) {
      const keyword = scene.collection.keywords.get(arg);
      if (!keyword) return;
      const ids = scene.shown.filter((it) => it.keywords.includes(keyword)).map((it) => it.id);
      session.select(ids, "keyword", adding, { keyword: scene.collection.nameOf(keyword) });
    },
    importance: ({ arg, value }) => mark("importance", arg, () => (value === "1" ? null : Number(value))),
    color({ arg }) {
      const used = [...scene.colors.values()];
      const free = [...COLORS.keys()].find((it) => !used.includes(it)) ?? used.length % COLORS.length;
      mark("colors", arg, (old) => (old === undefined ? free : null));
    },
  };
}

/** @type {(session: Session) => Actions} */
export function grouping(session) {
  const { scene } = session;
  /** @type {(type: string, id: string, change: Json, more?: Json) => void} */
  const change = (type, id, fields, more) => {
    const group = { ...asObject(scene.state.groups)[id], ...fields };
    session.put(type, { group: id }, { groups: session.part("groups", { [id]: group }), ...more });
  };
  const next = () => `g${Object.keys(asObject(scene.state.groups)).length + 1}`;
  /** @param {string} id */
  const groupOf = (id) => scene.groups.find((it) => it.id === id);
  /** @type {(fields: Json, more?: Json) => void} */
  const graph = (fields, more) => {
    const { a, b } = { ...graphSettings(scene), ...fields };
    const compares = ("a" in fields || "b" in fields) && b && a !== b;
    const compared = compares ? { compared: session.part("compared", { [`${a}+${b}`]: true }) } : {};
    session.put(compares ? "compare" : "graph", compares ? { a, b } : fields, {
      regions: session.part("regions", fields),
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
      graph(a === "all" || a === arg ? { a: arg, b: "" } : { b: arg }, session.visit("regions"));
    },
    graph: ({ arg, value }) => graph({ [arg]: value }),
    least: ({ value }) => graph({ least: Number(value) }),
    link: ({ arg }) => graph({ links: toggled(graphSettings(scene).links, arg) }),
    raise({ arg }) {
      const keyword = scene.collection.keywords.get(arg);
      if (keyword)
        graph({ raised: [...new Set([scene.collection.nameOf(keyword), ...graphSettings(scene).raised])] });
      session.rewind("regions");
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
      const rest = {
        groups,
        regions: { ...regions, a, b },
        selected: [arg, ...evidence],
        query: null,
        playing: null,
      };
      session.put(
        "restore",
        { insight: arg },
        { ...kept, ...rest, ...session.visit(oneOf(view.view, scene.views)) },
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
  /** @param {Map<Keyword, number>} marks */
  const named = (marks) =>
    Object.fromEntries([...marks].map(([it, value]) => [collection.nameOf(it), value]));
  const graph = graphSettings(other);
  const raised = graph.raised
    .flatMap((name) => collection.named(name) ?? [])
    .map((it) => collection.nameOf(it));
  return {
    weights: other.dials,
    threshold: other.threshold,
    importance: named(other.importance),
    colors: named(other.colors),
    label: oneOf(state.label, ["", ...KINDS]),
    moment: Number.isInteger(state.moment) ? state.moment : null,
    regions: { ...graph, raised },
  };
}

/** @type {(session: Session) => Actions} Section 5.7. */
export function hypothesising(session) {
  const { scene } = session;
  const view = () => {
    if (!scene.full) return { view: scene.view };
    const { a, b } = graphSettings(scene);
    const columns = [a, b].filter(Boolean).map((id) => scene.groups.find((it) => it.id === id)?.ids ?? id);
    return {
      ...settingsOf(scene, scene.state),
      view: scene.view,
      sketch: sketch(scene),
      ...(scene.view === "regions" && { columns }),
    };
  };
  return {
    idea: ({ arg, value }) =>
      session.put("write", { part: arg }, { idea: session.part("idea", { [arg]: value }) }),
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
      session.save(record, undefined, (id) => ({ idea: null, selected: [id] }));
      session.rewind("selection");
    },
  };
}
