/** Phrases that several parts of the task use. */

import { gettext, LOCALE, ngettext } from "/static/runtime/words.js";

/** @import { Category, Scene } from "./scene.js" */

/** @type {(category: Category) => string} The isolates keep a right-to-left name in its place. */
export const titleOf = ({ mark, name }) =>
  name.trim() ? `\u2068${name.trim()}\u2069` : gettext("category {mark}", { mark });

/** @type {(comment: string, category: Category | undefined) => string} For screen readers. */
export const placed = (comment, category) =>
  category
    ? gettext("{comment} (in {category})", { comment, category: titleOf(category) })
    : gettext("{comment} (not sorted)", { comment });

/** @type {(scene: Scene) => string} */
export const remaining = ({ left }) => ngettext("{count} left.", "{count} left.", left);

/** @type {(scene: Scene) => Category[]} Empty categories need no name. */
export const unnamed = ({ categories }) =>
  categories.filter(({ name, dots }) => dots.length && !name.trim());

/** @type {(scene: Scene) => string | null} What stands between the participant and the end. */
export function missing(scene) {
  const marks = unnamed(scene).map(({ mark }) => mark);
  const list = new Intl.ListFormat(LOCALE).format(marks);
  const sentences = [
    scene.left > 0 &&
      ngettext("{count} comment still needs a category.", "{count} comments still need a category.", scene.left),
    marks.length > 0 &&
      ngettext("Category {list} still needs a name.", "Categories {list} still need a name.", marks.length, { list }),
  ];
  return sentences.filter(Boolean).join(" ") || null;
}
