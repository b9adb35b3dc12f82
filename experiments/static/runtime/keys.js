/** What keys are called on the keyboards of the study's language. */

import { gettext } from "./words.js";

export const KEYS = {
  // Translators: This and the next strings are the names of keys.
  control: gettext("Ctrl"),
  shift: gettext("Shift"),
  space: gettext("Space"),
  enter: gettext("Enter"),
  tab: gettext("Tab"),
  escape: gettext("Esc"),
  delete: gettext("Del"),
  pageUp: gettext("Page Up"),
  pageDown: gettext("Page Down"),
};
