/** The steps that are only read: instructions, and the wait between sessions. */

import { html } from "../runtime/dom.js";
import { gettext, LOCALE } from "../runtime/words.js";
import { actions, clicked, copyable, inWords, primary, prose, showSheet } from "./sheet.js";

/** @import { Visit } from "./sheet.js" */

const RECHECK_MS = 60_000;

/** @param {Visit} visit */
export async function showPage({ step, complete }) {
  const next = primary(gettext("Continue"));
  showSheet("page", prose(step.html), actions(next));
  await clicked(next);
  return complete();
}

/** @param {Visit} visit */
export async function showWait({ step, refresh }) {
  const opens = new Date(step.opens_at).toLocaleString(LOCALE, {
    dateStyle: "full",
    timeStyle: "short",
  });
  /** @param {number} seconds */
  const news = (seconds) => gettext("The next session opens in {wait}, on {date}.", { wait: inWords(seconds), date: opens });
  const left = html("strong", {}, news(step.seconds_left));
  showSheet(
    "wait",
    html("h1", {}, gettext("That is all for now")),
    html("p", {}, left),
    html("p", {}, gettext("Come back with this link, on any computer. It is yours alone, so keep it safe.")),
    copyable(gettext("Your return link"), location.origin + location.pathname, "link"),
  );
  for (let seconds = step.seconds_left; ; ) {
    await new Promise((wake) => setTimeout(wake, Math.min(seconds * 1000 + 100, RECHECK_MS)));
    const place = await refresh();
    if (place.step.id !== step.id) return place;
    seconds = place.step.seconds_left;
    left.textContent = news(seconds);
  }
}
