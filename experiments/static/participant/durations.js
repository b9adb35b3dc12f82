/** Lengths of time, as participants read them. */

import { gettext, LOCALE } from "../runtime/words.js";

/** @param {number} milliseconds */
export function onTheClock(milliseconds) {
  const seconds = Math.ceil(milliseconds / 1000);
  return `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, "0")}`;
}

const UNITS = Object.entries({ day: 86_400, hour: 3600, minute: 60, second: 1 });

/** @param {number} seconds */
export function inWords(seconds) {
  let left = Math.ceil(seconds);
  const parts = UNITS.map(([unit, size]) => {
    const count = Math.floor(left / size);
    left %= size;
    return count && new Intl.NumberFormat(LOCALE, { style: "unit", unit, unitDisplay: "long" }).format(count);
  });
  const first = Math.max(parts.findIndex(Boolean), 0);
  return parts.slice(first, first + 2).filter(Boolean).join(" ") || gettext("a moment");
}
