/** The stored copy of a clipping's page, with the clipping marked in it. */

import { html } from "/static/runtime/dom.js";
import { gettext } from "/static/runtime/words.js";

import { isPicture } from "./scene.js";

/** @import { Json, Trial } from "/static/runtime/apparatus.js" */
/** @import { Item } from "./scene.js" */

/** @type {(content: HTMLElement, trial: Trial, item: Item) => Promise<void>} */
export async function fillSource(content, trial, item) {
  content.replaceChildren(html("p", { class: "site", role: "status" }, gettext("Loading the page…")));
  try {
    const page = await trial.call("source", { document: item.document });
    // The address is not a link: following one would lead out of the study.
    const origin = html(
      "p",
      { class: "site" },
      [page.url, page.licence].filter(Boolean).join(" · "),
    );
    content.replaceChildren(
      origin,
      ...page.blocks.map((/** @type {Json} */ one) => block(one, item)),
    );
  } catch {
    content.replaceChildren(html("p", { class: "notice" }, gettext("This page could not be opened.")));
    return;
  }
  const marked = /** @type {HTMLElement | null} */ (content.querySelector("mark, .marked"));
  if (marked) content.scrollTop = marked.offsetTop - content.clientHeight / 3;
}

/** @type {(block: Json, item: Item) => HTMLElement} */
function block({ kind, text, src, width, height, credit }, item) {
  if (isPicture(src)) {
    return html(
      "figure",
      { class: src === item.src ? "marked" : null },
      html("img", { loading: "lazy", src, width, height, alt: "", draggable: "false" }),
      html(
        "figcaption",
        { dir: "auto" },
        text,
        credit && html("span", { class: "credit" }, credit),
      ),
    );
  }
  if (kind === "heading") return html("h3", { dir: "auto" }, text);
  const at = item.kind === "text" ? text.indexOf(item.text) : -1;
  if (at < 0) return html("p", { dir: "auto" }, text);
  const after = text.slice(at + item.text.length);
  return html("p", { dir: "auto" }, text.slice(0, at), html("mark", {}, item.text), after);
}
