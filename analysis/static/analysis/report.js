/** Copying a paragraph, and opening what is folded for a link or for print. */

import { watchGallery } from "./gallery.js";

const NOTICE_MS = 1500;

/**
 * With its italics for a word processor, and without for an editor.
 * @param {HTMLElement} paragraph
 * @param {HTMLElement} button
 */
async function copy(paragraph, button) {
  try {
    const marked = new XMLSerializer().serializeToString(paragraph);
    const forms = { "text/html": marked, "text/plain": paragraph.innerText };
    const blobs = Object.entries(forms).map(([type, text]) => [type, new Blob([text], { type })]);
    await navigator.clipboard.write([new ClipboardItem(Object.fromEntries(blobs))]);
    button.textContent = "Copied";
  } catch {
    // Browsers keep the clipboard from pages that are served without TLS.
    getSelection()?.selectAllChildren(paragraph);
    button.textContent = "Selected";
  }
  setTimeout(() => (button.textContent = "Copy"), NOTICE_MS);
}

for (const button of document.querySelectorAll(".copy")) {
  const paragraph = button.previousElementSibling;
  if (!(button instanceof HTMLElement && paragraph instanceof HTMLElement)) continue;
  button.hidden = false;
  button.addEventListener("click", () => void copy(paragraph, button));
}

function openTarget() {
  const target = document.getElementById(location.hash.slice(1));
  if (target instanceof HTMLDetailsElement) target.open = true;
}
addEventListener("hashchange", openTarget);
openTarget();

addEventListener("beforeprint", () => {
  const folded = [...document.querySelectorAll("details:not([open], .pictorial, .restated)")];
  const unfold = (/** @type {boolean} */ open) => {
    for (const details of folded) details.toggleAttribute("open", open);
  };
  unfold(true);
  addEventListener("afterprint", () => unfold(false), { once: true });
});

watchGallery();
