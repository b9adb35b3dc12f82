/** The dialog that shows what publishing would change, and then publishes just that. */

import { html, part } from "../runtime/dom.js";
import { whenBuilt } from "./server.js";
import { attempt, count, onSubmit } from "./working.js";

/** @import { Json } from "../runtime/apparatus.js" */

/** @type {Record<string, [sign: string, tag: "span" | "del" | "ins"]>} */
const CHANGES = { same: ["", "span"], removed: ["−", "del"], added: ["+", "ins"] };

/** @param {Json[]} lines */
function hunk(lines) {
  const rows = lines.map(({ change, old, new: now, text }) => {
    const [sign, tag] = CHANGES[change];
    const numbers = [old, now].map((number) => html("td", { class: "number" }, String(number ?? "")));
    return html("tr", { class: change }, ...numbers, html("td", { class: "sign" }, sign), html("td", {}, html(tag, {}, text)));
  });
  return html("tbody", {}, ...rows);
}

/** @param {Json} changes */
function consequences({ replaces, becomes, new: fresh, running, finished }) {
  if (!replaces) return "A published version never changes. Later edits make new versions, each with its own slots and results.";
  if (becomes === replaces) return `The draft means the same as version ${replaces}, so there is nothing to publish.`;
  const same = fresh ? `Version ${becomes} starts with empty slots, and has results of its own.` : `The draft means the same as version ${becomes}, which newcomers will join again.`;
  return `${same} Version ${replaces} keeps its people: ${count(finished, "has", "have")} finished, and ${count(running, "is", "are")} under way.`;
}

/** @param {Json} changes */
function summary(changes) {
  const table = html("table", {}, ...changes.hunks.map(hunk));
  const diff = html("div", { class: "diff", tabindex: 0, role: "group", "aria-label": "Changes to the study file" }, table);
  return [
    html("p", {}, consequences(changes)),
    ...changes.warnings.map((/** @type {string} */ text) => html("p", { class: "notice" }, text)),
    ...(changes.material.length ? [html("ul", {}, ...changes.material.map((/** @type {string} */ text) => html("li", {}, text)))] : []),
    ...(changes.hunks.length ? [diff] : []),
  ];
}

/** @param {() => Promise<void>} saved Rejects unless the server has the editor's text. */
export function offerPublishing(saved) {
  /** @type {HTMLDialogElement} */
  const dialog = part("publishing");
  /** @type {Json} */
  let changes = {};

  part("publish").onclick = () => {
    part("confirming").hidden = true;
    part("changes").replaceChildren();
    dialog.showModal();
    attempt(part("publishing-outcome"), async (show) => {
      show("Checking the draft");
      await saved();
      changes = await whenBuilt("/changes", {}, show);
      part("changes").replaceChildren(...summary(changes));
      part("confirm").textContent = `Publish version ${changes.becomes}`;
      part("confirming").hidden = changes.becomes === changes.replaces;
    });
  };
  part("cancel").onclick = () => dialog.close();
  onSubmit(/** @type {HTMLFormElement} */ (dialog.querySelector("form")), async (fields, show) => {
    const { revision, replaces } = changes;
    const state = replaces ? null : fields.has("open") ? "open" : "paused";
    await whenBuilt("/publish", { revision, replaces, state }, show);
    location.reload();
  });
}
