/** Copy buttons, confirmations, and a box that ticks a whole table. Forms work without it. */

const SHOWN_MS = 2000;

/** @param {HTMLElement} button Between the field that it copies and a status for screen readers. */
async function copy(button) {
  const field = /** @type {HTMLInputElement} */ (button.previousElementSibling);
  const status = /** @type {HTMLElement} */ (button.nextElementSibling);
  field.select();
  let outcome = "Copied";
  try {
    await navigator.clipboard.writeText(field.value);
  } catch {
    // There is no clipboard over plain http, but the text is ready for the keyboard's shortcut.
    outcome = "Selected";
  }
  button.textContent = status.textContent = outcome;
  setTimeout(() => {
    button.textContent = "Copy";
    status.textContent = "";
  }, SHOWN_MS);
}

document.addEventListener("click", ({ target }) => {
  if (target instanceof HTMLElement && "copy" in target.dataset) copy(target);
});

document.addEventListener("submit", (event) => {
  const question = /** @type {HTMLElement} */ (event.target).dataset.confirm;
  if (question && !confirm(question)) event.preventDefault();
});

document.addEventListener("change", ({ target }) => {
  if (!(target instanceof HTMLInputElement && "all" in target.dataset)) return;
  for (const box of target.closest("table")?.querySelectorAll("input") ?? []) {
    box.checked = target.checked;
  }
});
