/** Starting a rehearsal and following it, also after a reload. */

import { call } from "../requests.js";
import { html, part } from "../runtime/dom.js";
import { draftUrl, follow, showErrand } from "./server.js";
import { attempt, count, onSubmit } from "./working.js";

/** @import { Json } from "../runtime/apparatus.js" */
/** @import { Show } from "./working.js" */

/** @param {Json} rehearsal */
function showResults({ participants, results }) {
  const link = html("a", { href: results }, "See the rehearsal’s results");
  part("rehearsed").replaceChildren(...(results ? [`${count(participants, "simulated participant")} finished. `, link] : []));
}

/**
 * @param {Json} errand
 * @param {Show} show
 */
async function watch(errand, show) {
  showResults({});
  await follow(errand, (latest) => showErrand(show, latest, "Rehearsing"));
  showResults(await call("GET", draftUrl("/rehearsal")));
}

/**
 * @param {Json} latest
 * @param {() => Promise<void>} saved Rejects unless the server has the editor's text.
 */
export function offerRehearsal(latest, saved) {
  showResults(latest);
  if (latest.errand && !latest.results) attempt(part("rehearsal-outcome"), (show) => watch(latest.errand, show));
  onSubmit(part("rehearsal"), async (fields, show) => {
    await saved();
    const effects = fields.get("favoured") ? [`${fields.get("favoured")}:${fields.get("ratio")}`] : [];
    const order = { participants: Number(fields.get("participants")), effects };
    await watch(await call("POST", draftUrl("/rehearsal"), order), show);
  });
}
