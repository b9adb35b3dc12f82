/** The draft's corpora and files: uploading them, and what came of reading them. */

import { call } from "../requests.js";
import { html, part } from "../runtime/dom.js";
import { readingForm } from "./reading.js";
import { draftUrl, follow, showErrand, upload } from "./server.js";
import { attempt, count, onSubmit, progressIn, refusal } from "./working.js";

/** @import { Json } from "../runtime/apparatus.js" */

const MOST_LISTED = 500;
const MOST_NOTES = 5;
const mayEdit = part("add-corpus") !== null;
/** @type {Map<string, {facts: string, card: HTMLElement}>} A card that is unchanged keeps what was typed. */
const cards = new Map();

/** @param {string} name */
const corpusUrl = (name) => draftUrl(`/corpora/${encodeURIComponent(name)}`);
/** @param {string} text */
const item = (text) => html("li", {}, text);
const refresh = async () => draw(await call("GET", draftUrl("/material")));

/** @param {Json} corpus */
function origin({ state, version, entry, kind_title, documents }) {
  const size = documents === null ? kind_title : `${count(documents, "document")} (${kind_title})`;
  const from = state === "kept" ? `as published in version ${version}` : (entry.path ?? entry.name);
  return [size, from].filter(Boolean).join(" · ");
}

/** @param {Json[]} skipped */
function skippedList(skipped) {
  const rows = skipped.slice(0, MOST_LISTED).map(({ file, reason }) => html("tr", {}, html("th", { scope: "row" }, file), html("td", {}, reason)));
  const table = html("table", { class: "listing" }, html("tbody", {}, ...rows));
  return html(
    "details",
    {},
    html("summary", {}, `${skipped.length.toLocaleString("en")} skipped`),
    html("div", { class: "skipped", tabindex: 0, role: "group", "aria-label": "What was skipped" }, table),
    skipped.length > MOST_LISTED && html("p", { class: "small quiet" }, `These are the first ${MOST_LISTED}.`),
  );
}

/** @param {Json} corpus */
function choices(corpus) {
  const { form, entryOf } = readingForm(corpus);
  onSubmit(form, async (fields) => {
    await call("PUT", corpusUrl(corpus.name), { entry: entryOf(fields) });
    await refresh();
  });
  const open = corpus.state === "refused" || corpus.state === "failed";
  return html("details", { open }, html("summary", {}, corpus.columns.length && corpus.options.length ? "Choose the columns" : "Choose how it is read"), form);
}

/**
 * @param {Json} corpus
 * @param {HTMLElement} place
 */
async function attend({ name, state, errand, progress, message }, place) {
  if (state === "queued" || state === "running") {
    const show = progressIn(place);
    // Its refusal, if any, comes with the next list.
    await follow({ id: errand, state, progress }, (latest) => showErrand(show, latest, "Importing")).catch(() => null);
    await attempt(place, refresh);
  } else if (state === "unread" && mayEdit) {
    await attempt(place, () => call("POST", `${corpusUrl(name)}/import`).then(refresh));
  } else if (state === "unread") place.append(html("p", { class: "quiet" }, "It has not been imported yet."));
  else if (state === "missing") place.append(refusal("Its files are not in the draft. Upload them under this name."));
  else if (message) place.append(refusal(message));
}

/** @param {Json} corpus */
function cardOf(corpus) {
  const { name, state, hash, used, notes, skipped } = corpus;
  const place = html("div", { class: "outcome" });
  const browse = hash && html("a", { class: "button", href: `${encodeURIComponent(name)}/`, "aria-label": `Browse ${name}` }, "Browse");
  const heading = html("div", {}, html("h2", {}, name), html("p", { class: "quiet small" }, origin(corpus)));
  const card = html(
    "article",
    { class: "card corpus", "aria-label": name, tabindex: -1 },
    html("header", {}, heading, browse),
    place,
    !used && html("p", { class: "small" }, "No task uses it yet. On the Design page, give a task the setting ", html("code", {}, `corpus: ${name}`), "."),
    notes.length > 0 && html("ul", { class: "small notes" }, ...notes.slice(0, MOST_NOTES).map(item)),
    notes.length > MOST_NOTES && html("details", {}, html("summary", {}, count(notes.length - MOST_NOTES, "more note")), html("ul", { class: "small" }, ...notes.slice(MOST_NOTES).map(item))),
    skipped.length > 0 && skippedList(skipped),
    mayEdit && ["done", "refused", "failed"].includes(state) && choices(corpus),
  );
  attend(corpus, place);
  return card;
}

/** @param {Json} file */
function fileRow({ path, folder, files, size }) {
  const remove = html("button", { class: "button", "aria-label": `Remove ${path}` }, "Remove");
  remove.onclick = async () => {
    if (!confirm(`Remove ${path} from the draft? Published versions keep what they use.`)) return;
    await attempt(part("files-outcome"), async () => draw(await call("DELETE", draftUrl(`/files?${new URLSearchParams({ path })}`))));
    part("files-title").focus();
  };
  const bytes = size < 1e6 ? `${Math.ceil(size / 1e3)} kB` : `${(size / 1e6).toFixed(1)} MB`;
  const facts = folder ? `${count(files, "file")}, ${bytes}` : bytes;
  return html("tr", {}, html("th", { scope: "row" }, folder ? `${path}/` : path), html("td", { class: "quiet" }, facts), html("td", {}, mayEdit && remove));
}

/** @param {Json} material */
function draw({ corpora, files }) {
  const focused = document.activeElement?.closest("article")?.getAttribute("aria-label");
  const shown = corpora.map((/** @type {Json} */ corpus) => {
    const underWay = corpus.state === "queued" || corpus.state === "running";
    const facts = JSON.stringify(underWay ? corpus.errand : corpus);
    const old = cards.get(corpus.name);
    if (old?.facts === facts) return old.card;
    const card = cardOf(corpus);
    cards.set(corpus.name, { facts, card });
    old?.card.replaceWith(card);
    if (corpus.name === focused) card.focus();
    return card;
  });
  for (const card of [...part("corpora").children]) if (!shown.includes(card)) card.remove();
  part("corpora").append(...shown.filter((/** @type {Node} */ card) => !card.isConnected));
  part("no-corpora").hidden = corpora.length > 0;
  part("files").replaceChildren(...files.map(fileRow));
  part("no-files").hidden = files.length > 0;
  part("names")?.replaceChildren(...corpora.map((/** @type {Json} */ { name }) => html("option", { value: name })));
}

if (mayEdit) {
  const { file, name } = part("add-corpus").elements;
  file.onchange = () => {
    name.value ||= (file.files[0]?.name ?? "").replace(/\.[^.]*$/, "").replace(/[^\p{L}\d_-]+/gu, "-").replace(/^[^\p{L}]+/u, "").slice(0, 64);
  };
  onSubmit(part("add-corpus"), async (fields, show) => {
    const chosen = name.value.trim();
    await upload(corpusUrl(chosen), fields, show);
    part("add-corpus").reset();
    await refresh();
    cards.get(chosen)?.card.focus();
  });
  onSubmit(part("add-file"), async (fields, show) => {
    draw(await upload(draftUrl("/files"), fields, show));
    part("add-file").reset();
  });
  for (const id of ["add-corpus", "add-file"]) part(id).querySelector("button").disabled = false;
}
draw(JSON.parse(part("start").textContent));
