/** The design page: the editor, and all that follows from its text. */

import { Failure, call } from "../requests.js";
import { html, part } from "../runtime/dom.js";
import { CLASH, MARK, createEditor } from "./editor.js";
import { drawOutline } from "./outline.js";
import { drawPower } from "./power.js";
import { offerPublishing } from "./publish.js";
import { offerRehearsal } from "./rehearse.js";
import { createSaver } from "./saving.js";
import { draftUrl } from "./server.js";
import { count } from "./working.js";

/** @import { Json } from "../runtime/apparatus.js" */

const PAUSE_MS = 350;
const REFRESH_MS = 10_000;
const STATES = { saved: "Saved", saving: "Saving…", refused: "Not saved", clash: "Not saved" };

const start = JSON.parse(part("start").textContent);
// Browsers put back what a box held before a reload, which may be older than the server's text.
part("source").value = start.draft.source;
const editor = createEditor(part("source"), part("copy"));
/** @type {Json | null} Of the last text without errors. */
let outline = null;
let sound = false;
let timer = 0;

const saver = createSaver(editor, start.draft, `${start.user}:${start.draft.slug}`, {
  onstate(state, message = "") {
    part("saved").textContent = STATES[state];
    part("saved").dataset.state = state;
    if (state !== "saving") part("unsaved").textContent = message;
    const clashing = part("clash").hidden && state === "clash";
    part("clash").hidden = state !== "clash";
    if (clashing) editor.goTo(editor.text.slice(0, editor.text.search(MARK)).split("\n").length);
  },
  onreplace(why) {
    part("news").textContent = why;
    soon();
  },
});

/** @param {Json} verdict */
function show({ errors, warnings, outline: found }) {
  editor.mark(errors);
  const rows = errors.map((/** @type {Json} */ { line, message }) => {
    const button = html("button", { type: "button" }, html("b", {}, `Line ${line}`), " ", message);
    button.onclick = () => editor.goTo(line);
    return html("li", {}, button);
  });
  part("faults").replaceChildren(...rows);
  if (sound && errors.length) editor.reveal();
  part("verdict").textContent = errors.length ? count(errors.length, "error") : "No errors";
  part("verdict").dataset.sound = String((sound = !errors.length));
  part("warnings").replaceChildren(...warnings.map((/** @type {string} */ text) => html("p", { class: "notice" }, text)));
  if (found && JSON.stringify(found) !== JSON.stringify(outline)) drawOutline((outline = found));
  part("picture").hidden = !outline;
  part("stale").textContent = sound ? "" : outline ? "This is the design as it was before the errors." : "The design is drawn here once the study file has no errors.";
  part("edited").hidden = start.published === null || editor.text === start.published;
}

/** The curve is computed from the saved draft. */
function showPower() {
  if (outline && sound && !saver.unsaved()) drawPower(outline);
}

async function check() {
  const source = editor.text;
  const verdict = await call("POST", draftUrl("/check"), { source }).catch(() => null);
  if (editor.text !== source) return;
  if (verdict) show(verdict);
  else part("verdict").textContent = "Not checked";
}

function soon() {
  clearTimeout(timer);
  timer = setTimeout(() => Promise.all([saver.save(), check()]).then(showPower), PAUSE_MS);
}

async function saved() {
  if (!(await saver.save())) throw new Failure(409, { message: "The text is not saved. The note at the editor says why." });
}

function keepEditing() {
  part("source").addEventListener("input", () => {
    saver.keep();
    part("saved").textContent = STATES.saving;
    part("saved").dataset.state = "saving";
    soon();
  });
  addEventListener("keydown", (event) => {
    if (!(event.ctrlKey || event.metaKey) || event.key !== "s") return;
    event.preventDefault();
    saver.save();
  });
  addEventListener("beforeunload", (event) => saver.unsaved() && event.preventDefault());
  // A preview, a download or another page must find the draft as it is on the screen.
  addEventListener("click", async (event) => {
    const link = /** @type {Element} */ (event.target).closest("a");
    if (!link || !saver.unsaved() || part("saved").dataset.state !== "saving") return;
    event.preventDefault();
    if (await saver.save()) link.click();
  });
  const refresh = async () => {
    if (document.hidden) saver.save();
    else if ((await saver.refresh()) || part("verdict").textContent === "Not checked") soon();
  };
  document.addEventListener("visibilitychange", refresh);
  addEventListener("focus", refresh);
  setInterval(refresh, REFRESH_MS);

  part("mine").onclick = () => editor.retype(editor.text.replace(CLASH, "$1"));
  part("theirs").onclick = () => editor.retype(editor.text.replace(CLASH, "$2"));
  for (const button of document.querySelectorAll("[data-revert]")) {
    button.addEventListener("click", () => {
      if (editor.text === start.published || confirm("Replace the draft’s text? Once you leave this page, its unpublished edits cannot be brought back.")) editor.retype(start.published);
    });
  }
  part("preview").addEventListener("submit", async (/** @type {Event} */ event) => {
    event.preventDefault();
    if (await saver.save()) open(`${part("draft").dataset.preview}?${part("place").value}`, "_blank");
  });
  offerPublishing(saved);
  part("publish").disabled = false;
  saver.save();
}

show(start.verdict);
showPower();
part("effect").addEventListener("input", showPower);
offerRehearsal(start.rehearsal, saved);
if (!part("source").readOnly) keepEditing();
