/** The steps that are only read: instructions, the wait between sessions, breaks and the debriefing. */

import { html } from "../runtime/dom.js";
import { sleep } from "../runtime/retry.js";
import { gettext, LOCALE } from "../runtime/words.js";
import { inWords, onTheClock } from "./durations.js";
import { actions, clicked, copyable, primary, prose, showSheet } from "./sheet.js";

/** @import { Visit } from "./sheet.js" */

const TICK_MS = 250;
const BREAK_RECHECK_MS = 15_000;
const WAIT_RECHECK_MS = 60_000;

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
    await sleep(Math.min(seconds * 1000 + 100, WAIT_RECHECK_MS));
    const place = await refresh();
    if (place.step.id !== step.id) return place;
    seconds = place.step.seconds_left;
    left.textContent = news(seconds);
  }
}

/** @param {Visit} visit */
export async function showBreak({ step, complete, refresh }) {
  const timer = html("p", { class: "countdown", role: "timer", "aria-label": gettext("Time left") });
  const [next, status] = [primary(gettext("Continue")), html("span", { class: "quiet", role: "status" })];
  next.disabled = true;
  status.textContent = gettext("You can go on when the time is up.");
  showSheet("break", prose(step.html, gettext("Take a break")), timer, actions(next, status));
  let ends = performance.now() + step.seconds_left * 1000;
  // Our clock may stand still while the computer sleeps; the server's does not.
  const recheck = setInterval(async () => {
    const now = (await refresh()).step;
    ends = Math.min(ends, performance.now() + (now.id === step.id ? now.seconds_left * 1000 : 0));
  }, BREAK_RECHECK_MS);
  while (performance.now() < ends) {
    timer.textContent = onTheClock(ends - performance.now());
    await sleep(TICK_MS);
  }
  clearInterval(recheck);
  timer.textContent = onTheClock(0);
  status.textContent = gettext("Go on when you are ready.");
  next.disabled = false;
  await clicked(next);
  return complete();
}

/** @param {Visit} visit */
export async function showDebrief({ step, complete }) {
  const next = primary(gettext("Continue"));
  const choice = gettext("If you would now rather not have taken part, you can erase your data at the foot of this page.");
  showSheet("page", prose(step.html, gettext("About this study")), html("p", { class: "quiet" }, choice), actions(next));
  await clicked(next);
  return complete();
}
