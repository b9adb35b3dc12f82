/** All insights that a trial can see, oldest first, and the keywords that they hold. */

import { asNumber, asObject, asText, asTexts } from "/static/runtime/reading.js";
import { gettext } from "/static/runtime/words.js";

import { figuresOf } from "./figures.js";
import { typeNames } from "./words.js";

/** @import { Json } from "/static/runtime/apparatus.js" */
/** @import { Figures, Template } from "./figures.js" */
/** @import { Table } from "./tables.js" */

/**
 * @typedef {object} Insight
 * @property {string} id
 * @property {number} index Its place in the collection.
 * @property {number} at
 * @property {number} age From 0 for the oldest to 1 for the newest, with long pauses cut short.
 * @property {string} type
 * @property {string} label
 * @property {string} text The sentence of a study's own template.
 * @property {string} table
 * @property {string[]} dimensions
 * @property {string[]} items
 * @property {Figures[]} figures
 * @property {string[]} tags
 * @property {string} hypothesis
 * @property {string} note
 * @property {string[]} evidence
 * @property {Json} view
 * @property {string} author
 * @property {boolean} editable It was made in this trial.
 * @property {Keyword[]} keywords
 */

/**
 * @typedef {object} Keyword
 * @property {string} key Its kind and text. It may be someone's words, so it is never logged.
 * @property {string} kind
 * @property {string} text
 * @property {Insight[]} insights
 * @property {{insight: Insight, place: number}[]} writers Where it stands, for up to three authors.
 */

export const KINDS = ["tag", "dimension", "item", "type", "author", "hypothesis", "table"];
const WRITTEN = ["tag", "hypothesis", "author"];

/** @type {(kind: string, text: string) => string} */
export const keyOf = (kind, text) => `${kind}:${text.toLowerCase()}`;

/**
 * An insight from a pool's entry.
 * @param {Json} entry
 * @returns {Insight}
 */
export function asInsight(entry) {
  const type = asText(entry.type);
  const builtIn = new Map(Object.entries(typeNames())).get(type);
  return {
    id: asText(entry.id),
    index: 0,
    at: asNumber(entry.at, 0),
    age: 1,
    type,
    label: builtIn ?? (asText(entry.label) || type),
    text: asText(entry.text),
    table: asText(entry.table),
    dimensions: asTexts(entry.dimensions),
    items: asTexts(entry.items),
    figures: entry.figures ?? [],
    tags: asTexts(entry.tags),
    hypothesis: asText(entry.hypothesis),
    note: asText(entry.note),
    evidence: asTexts(entry.evidence),
    view: asObject(entry.view),
    author: entry.own ? gettext("You") : gettext("Analyst {initials}", { initials: entry.author }),
    editable: false,
    keywords: [],
  };
}

/**
 * An insight that is being made, or was made, in this trial.
 * @param {string} id
 * @param {Json} record
 * @param {Json} config
 * @param {Table[]} tables
 * @returns {Insight}
 */
export function ownInsight(id, record, config, tables) {
  /** @type {Template | undefined} */
  const template = config.templates.find((/** @type {Template} */ it) => it.name === record.type);
  const table = tables.find((it) => it.name === record.table);
  const columns = table?.dimensionsOf(asTexts(record.dimensions)).map((it) => it.values) ?? [];
  const figures = template && table && figuresOf(template, columns, table.rowsOf(asTexts(record.items)));
  // A task with no snapshot has no time of its own, and what it makes is still the newest.
  const at = Math.max(config.began, config.pool.at(-1)?.at ?? 0) + asNumber(record.t, 0);
  const { label, text } = template ?? {};
  return { ...asInsight({ ...record, id, at, own: true, label, text, figures }), editable: true };
}

export class Collection {
  /** @type {Map<string, Keyword>} */
  keywords = new Map();
  /** @type {Map<string, string>[] | undefined} */
  #searchable;

  /** @param {Insight[]} insights */
  constructor(insights) {
    this.insights = insights.toSorted((a, b) => a.at - b.at);
    this.byId = new Map(this.insights.map((it) => [it.id, it]));
    for (const [index, it] of this.insights.entries()) {
      it.index = index;
      for (const kind of KINDS) {
        for (const [place, text] of stated(it, kind).entries()) this.#add(it, kind, text, place);
      }
    }
    // Section 5.7: a hypothesis is also assigned to the insights that are related to it.
    for (const { evidence, hypothesis } of this.insights) {
      for (const it of this.find(evidence)) this.#add(it, "hypothesis", hypothesis);
    }
    this.#date();
  }

  /** @param {Iterable<string>} ids */
  find(ids) {
    return [...ids].flatMap((id) => this.byId.get(id) ?? []);
  }

  /**
   * How a log names a keyword. What people wrote is named by the ids of insights that hold it.
   * @param {Keyword} keyword
   */
  nameOf({ kind, key, writers }) {
    if (!WRITTEN.includes(kind)) return key;
    return `${kind}:${writers.map(({ insight, place }) => `${insight.id}/${place}`).join(",")}`;
  }

  /** @param {Map<Keyword, number>} marks As a state holds them, less those on keywords that it lacks. */
  namesOf(marks) {
    return Object.fromEntries(
      [...marks].flatMap(([{ key }, value]) => {
        const keyword = this.keywords.get(key);
        return keyword ? [[this.nameOf(keyword), value]] : [];
      }),
    );
  }

  /** @param {string} name */
  named(name) {
    const kind = name.split(":")[0];
    if (!WRITTEN.includes(kind)) return this.keywords.get(name);
    for (const [id, place] of name
      .slice(kind.length + 1)
      .split(",")
      .map((it) => it.split("/"))) {
      const insight = this.byId.get(id);
      const text = insight && stated(insight, kind)[Number(place)];
      if (text) return this.keywords.get(keyOf(kind, text));
    }
    return undefined;
  }

  /**
   * The insights that have every word of the query.
   * @param {string} query
   * @param {string} kind Where to look; anywhere if it is empty.
   */
  search(query, kind) {
    const wanted = plain(query).split(/\s+/).filter(Boolean);
    if (!wanted.length) return this.insights;
    const searchable = (this.#searchable ??= this.insights.map((it) => {
      const texts = new Map([["", plain(it.note)]]);
      for (const keyword of it.keywords) {
        const text = plain(keyword.text);
        for (const key of ["", keyword.kind]) texts.set(key, `${texts.get(key) ?? ""}\n${text}`);
      }
      return texts;
    }));
    return this.insights.filter(({ index }) =>
      wanted.every((it) => searchable[index].get(kind)?.includes(it)),
    );
  }

  /**
   * @param {Insight} insight
   * @param {string} kind
   * @param {string} text
   * @param {number} [place] Where the insight itself states it.
   */
  #add(insight, kind, text, place) {
    const key = keyOf(kind, kind === "type" ? insight.type : text);
    const keyword = this.keywords.get(key) ?? { key, kind, text, insights: [], writers: [] };
    this.keywords.set(key, keyword);
    if (insight.keywords.includes(keyword)) return;
    insight.keywords.push(keyword);
    keyword.insights.push(insight);
    const { writers } = keyword;
    const another = writers.length < 3 && writers.every((it) => it.insight.author !== insight.author);
    if (place !== undefined && another) writers.push({ insight, place });
  }

  /** People work days apart, which would squeeze each one's insights into a sliver of the axis. */
  #date() {
    const gaps = this.insights.map((it, index) => it.at - (this.insights[index - 1] ?? it).at);
    const sorted = gaps.filter(Boolean).sort((a, b) => a - b);
    const longest = 5 * (sorted[sorted.length >> 1] ?? 0);
    let total = 0;
    const times = gaps.map((gap) => (total += Math.min(gap, longest)));
    for (const it of this.insights) it.age = total ? times[it.index] / total : 1;
  }
}

/** @type {(insight: Insight, kind: string) => string[]} */
function stated(insight, kind) {
  const { tags, dimensions, items, label, author, hypothesis, table } = insight;
  const all = { tag: tags, dimension: dimensions, item: items, type: label, author, hypothesis, table };
  return [all[/** @type {keyof all} */ (kind)]].flat().filter(Boolean);
}

/** @param {string} text */
export const plain = (text) =>
  text
    .normalize("NFD")
    .replace(/[\u0300-\u036f]/g, "")
    .replaceAll("_", " ")
    .toLowerCase();

/**
 * How many of these insights hold each keyword of some kinds, the commonest first. Of equals, the
 * one that fewer others hold says more.
 * @param {Insight[]} insights
 * @param {string[]} kinds
 */
export function tally(insights, kinds) {
  /** @type {Map<Keyword, number>} */
  const counts = new Map();
  for (const { keywords } of insights) {
    for (const it of keywords) if (kinds.includes(it.kind)) counts.set(it, (counts.get(it) ?? 0) + 1);
  }
  const found = [...counts].map(([keyword, count]) => ({ keyword, count }));
  return found.sort(
    (a, b) =>
      b.count - a.count ||
      a.keyword.insights.length - b.keyword.insights.length ||
      (a.keyword.key < b.keyword.key ? -1 : 1),
  );
}
