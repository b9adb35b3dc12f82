/** The wait at a task whose pool too few people have added to. */

import { html } from "../runtime/dom.js";
import { setText } from "../runtime/redraw.js";
import { sleep } from "../runtime/retry.js";
import { gettext } from "../runtime/words.js";
import { copyable, showSheet } from "./sheet.js";

/** @import { Json } from "../runtime/apparatus.js" */
/** @import { Visit } from "./sheet.js" */

const ASK_MS = 10_000;

/**
 * @param {Visit} visit
 * @returns {Promise<Json>}
 */
export async function awaitPool({ step, refresh }) {
  const count = html("p", { role: "status" });
  showSheet(
    "wait",
    html("h1", {}, gettext("Waiting for the others")),
    html("p", {}, gettext("The next task builds on other people's work. It opens here by itself.")),
    count,
    html("p", {}, gettext("You can close this page, and come back later by this link.")),
    copyable(gettext("Your return link"), location.href, "link"),
  );
  for (let { awaiting } = step; ; ) {
    const words = gettext("Ready so far: {have} of {need}.", awaiting);
    setText(count, words);
    await sleep(ASK_MS);
    const place = await refresh();
    if (!(awaiting = place.step.awaiting)) return place;
  }
}
