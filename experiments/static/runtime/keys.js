/** What keys are called on the keyboards of the study's language, and which one was pressed. */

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

/** The key that is held for shortcuts such as undo. */
export const COMMAND = /Mac|iPhone|iPad/.test(navigator.userAgent) ? "⌘" : KEYS.control;

export const UNDO_KEYS = `${COMMAND} + Z`;
export const REDO_KEYS = `${COMMAND} + ${KEYS.shift} + Z`;

/** @type {(event: KeyboardEvent) => string} A layout without Latin letters goes by the key's place. */
export const keyOf = ({ key, code }) =>
  (/^(?![a-z])\p{L}$/iu.test(key) ? code.replace("Key", "") : key).toLowerCase();
