/** What is wrong with a query, and how to mend it. The codes are those of `faceted/query.py`. */

import { gettext } from "../runtime/words.js";

/** @import { Json } from "../runtime/apparatus.js" */

/** @type {Record<string, (values: Json) => string>} */
const WORDING = {
  empty: () => gettext("Type a word to search for."),
  no_words: (it) => gettext("“{text}” has no letter or digit to search for. Type a word.", it),
  open_quote: () => gettext("A quotation mark is not closed. Add one where the phrase ends."),
  open_bracket: () => gettext("A bracket is not closed. Add “)” where the group ends."),
  stray_bracket: () => gettext("There is a “)” without a “(” before it. Remove it, or add the “(”."),
  empty_brackets: () => gettext("A pair of brackets is empty. Put a word in it, or remove it."),
  nothing_before: (it) => gettext("{operator} needs a word before it. Add one, or remove {operator}.", it),
  nothing_after: (it) => gettext("{operator} needs a word right after it. Add one, or remove {operator}.", it),
  unknown_field: (it) =>
    gettext("“{field}” is not a field. Use one of {fields}, or put a space in place of the sign.", it),
  bad_years: (it) => gettext("“{text}” is not a year. Write year:2005 or year:2000..2005.", it),
  bad_distance: (it) =>
    gettext('To find words near each other, write "one other"~5, with a distance from 1 to {most}.', it),
  short_prefix: (it) => gettext("“{text}” is too short. Type at least two letters before the *.", it),
  unknown_resource: (it) => gettext("“{key}” is not in this collection.", it),
  too_long: () => gettext("This query is too long. Remove some of it."),
  refused: () => gettext("That could not be opened. Please try something else."),
};

/** @param {Json} problem */
export const explain = (problem) =>
  Object.hasOwn(WORDING, problem.code)
    ? WORDING[problem.code](problem)
    : gettext("This query cannot be read. Try plain words.");
