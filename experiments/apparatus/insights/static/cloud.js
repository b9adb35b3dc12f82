/** Content clouds (section 5.1): of all that is shown, and of the selection. */

import { html } from "/static/runtime/dom.js";
import { asText, oneOf } from "/static/runtime/reading.js";
import { gettext, ngettext } from "/static/runtime/words.js";

import { tally } from "./collection.js";
import { keywordTools } from "./keywords.js";
import { swatch } from "./marks.js";
import { choice, empty, labelled, scroller, styled, toggle, words } from "./parts.js";
import { kindNames, shortened } from "./words.js";

/** @import { Insight } from "./collection.js" */
/** @import { Scene } from "./scene.js" */

const MOST = { tag: 20, dimension: 20, item: 26, type: 12, hypothesis: 5 };

/**
 * Keywords by frequency or, in a group, by TF-IDF: their count in it times log2(N / n_k).
 * @param {Scene} scene
 * @param {Insight[]} insights
 * @param {string} kind
 * @param {boolean} salient
 */
function ranked(scene, insights, kind, salient) {
  const counts = tally(insights, [kind]);
  const all = scene.collection.insights.length;
  /** @param {(typeof counts)[0]} it */
  const salience = (it) => it.count * Math.log2(all / it.keyword.insights.length);
  return salient ? counts.sort((a, b) => salience(b) - salience(a)) : counts;
}

/** @type {(scene: Scene, insights: Insight[], salient: boolean) => HTMLElement[]} */
function cloud(scene, insights, salient) {
  const current = scene.collection.named(asText(scene.state.keyword));
  const kinds = Object.entries(MOST).map(([kind, most]) => ({
    kind,
    counts: ranked(scene, insights, kind, salient).slice(0, most),
  }));
  const commonest = Math.max(2, ...kinds.flatMap(({ counts }) => counts.map((it) => it.count)));
  return kinds.flatMap(({ kind, counts }) => {
    const listed = counts.map(({ keyword, count }) => {
      const share =
        scene.state.sizes === "importance"
          ? (scene.importance.get(keyword) ?? 1) / 8
          : (count - 1) / (commonest - 1);
      const title = ngettext("{label}: {count} insight", "{label}: {count} insights", count, {
        label: keyword.text,
      });
      const color = scene.colors.get(keyword);
      const text = words(shortened(keyword.text, kind === "hypothesis" ? 60 : 36));
      const word = toggle(
        "keyword",
        keyword.key,
        keyword === current,
        { title, "aria-label": title },
        color !== undefined && swatch(color),
        text,
      );
      return styled(word, { "font-size": 12 + 16 * share ** 0.8 });
    });
    return listed.length
      ? html("section", { class: kind }, html("h3", {}, kindNames()[kind]), html("p", {}, ...listed))
      : [];
  });
}

/** @param {Scene} scene */
export function clouds(scene) {
  const { collection, shown, state } = scene;
  const [group, current] = [collection.find(scene.selected), collection.named(asText(state.keyword))];
  /** @type {[string, string][]} */
  const sizes = [
    ["frequency", gettext("How often it is used")],
    ["importance", gettext("Its importance")],
  ];
  const all = ngettext("Commonest in {count} insight", "Commonest in {count} insights", shown.length);
  const some = group.length
    ? ngettext("Most telling in the {count} selected", "Most telling in the {count} selected", group.length)
    : gettext("The selection");
  return [
    html(
      "div",
      { class: "toolbar" },
      labelled(
        gettext("A word's size is"),
        choice("sizes", sizes, oneOf(state.sizes, ["frequency", "importance"])),
      ),
      current &&
        html(
          "div",
          { class: "current" },
          words(shortened(current.text, 50), { class: `keyword ${current.kind}` }),
          ...keywordTools(scene, current),
        ),
    ),
    html(
      "div",
      { class: "clouds" },
      html("div", {}, html("h2", {}, all), scroller("cloud", all, ...cloud(scene, shown, false))),
      html(
        "div",
        {},
        html("h2", {}, some),
        group.length
          ? scroller("selection cloud", some, ...cloud(scene, group, true))
          : empty(gettext("Click a word, or select insights in any view, to see what sets them apart.")),
      ),
    ),
  ];
}
