/** Phrases that several parts of the task use. */

/** @import { Category, Scene } from "./scene.js" */

/** @type {(count: number) => string} */
export const comments = (count) => `${count} comment${count === 1 ? "" : "s"}`;

/** @type {(category: Category) => string} The isolates keep a right-to-left name in its place. */
export const titleOf = ({ mark, name }) =>
  name.trim() ? `\u2068${name.trim()}\u2069` : `category ${mark}`;

/** @type {(scene: Scene) => Category[]} Empty categories need no name. */
export const unnamed = ({ categories }) =>
  categories.filter(({ name, dots }) => dots.length && !name.trim());

/** @type {(scene: Scene) => string | null} What stands between the participant and the end. */
export function missing(scene) {
  const marks = unnamed(scene).map(({ mark }) => mark);
  const list = new Intl.ListFormat("en-GB").format(marks);
  const sentences = [
    scene.left > 0 &&
      `${comments(scene.left)} still ${scene.left > 1 ? "need" : "needs"} a category.`,
    marks.length === 1 && `Category ${list} still needs a name.`,
    marks.length > 1 && `Categories ${list} still need a name.`,
  ];
  return sentences.filter(Boolean).join(" ") || null;
}
