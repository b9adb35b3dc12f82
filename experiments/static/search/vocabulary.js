/** What a collection's things are called. */

import { gettext } from "../runtime/words.js";

/** @import { Json } from "../runtime/apparatus.js" */

/**
 * The config with the default words, such as "papers", in the study's language.
 * @param {Json} config
 * @returns {Json}
 */
export const translated = (config) => ({
  ...config,
  words: Object.fromEntries(Object.entries(config.words).map(([name, word]) => [name, gettext(word)])),
});

/** @param {string} word */
export const capital = (word) => word.charAt(0).toLocaleUpperCase() + word.slice(1);
