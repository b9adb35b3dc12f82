/** Searching: suggestions follow the typing, and the keys that lead through them. */

/** @import { Trial } from "/static/runtime/apparatus.js" */
/** @import { SearchBox } from "./search.js" */

const PAUSE_MS = 120;

/**
 * @param {SearchBox} search
 * @param {Trial} trial
 * @param {AbortSignal} signal
 */
export function attachTyping({ node, input, list }, trial, signal) {
  let timer = 0;
  /** Enter was pressed before the suggestions for this text had come. */
  let takeFirst = false;
  /** @type {() => HTMLElement[]} */
  const choices = () =>
    list.hidden ? [] : [...list.querySelectorAll("button")].filter((it) => it.matches(".name"));
  const upToDate = () => trial.state.suggestions?.text === input.value;

  async function suggest() {
    const text = input.value;
    if (!text.trim()) return;
    const found = await trial.call("suggest", { text }).catch(() => null);
    if (signal.aborted || !found || text !== input.value) return;
    trial.emit("suggest", { text, by: "system" }, { suggestions: { ...found, text } });
    if (takeFirst) choices()[0]?.click();
    takeFirst = false;
  }

  function typed() {
    const text = input.value;
    takeFirst = false;
    trial.emit("type", { text }, text.trim() ? { typed: text } : { typed: text, suggestions: null });
    clearTimeout(timer);
    timer = setTimeout(suggest, PAUSE_MS);
  }

  /** @param {KeyboardEvent} event */
  function pressed(event) {
    if (event.isComposing) return;
    if (event.key === "Enter" && event.target === input) {
      takeFirst = !upToDate();
      clearTimeout(timer);
      if (takeFirst) void suggest();
      else choices()[0]?.click();
    } else if (event.key === "ArrowDown" || event.key === "ArrowUp") {
      const stops = [input, ...choices()];
      const at = stops.findLastIndex((it) => it.parentElement?.contains(document.activeElement));
      stops.at((at + (event.key === "ArrowDown" ? 1 : -1)) % stops.length)?.focus();
    } else if (event.key === "Escape" && input.value) {
      trial.emit("type", { text: "" }, { typed: null, suggestions: null });
      input.focus();
    } else return;
    event.preventDefault();
    event.stopPropagation();
  }

  /** @param {Event} event */
  function left({ target }) {
    if (!trial.state.suggestions || node.contains(/** @type {Node} */ (target))) return;
    trial.emit("close_suggestions", {}, { suggestions: null });
  }

  input.addEventListener("input", typed, { signal });
  input.addEventListener("focus", () => upToDate() || void suggest(), { signal });
  node.addEventListener("keydown", pressed, { signal });
  addEventListener("pointerdown", left, { signal });
  addEventListener("focusin", left, { signal });
  signal.addEventListener("abort", () => clearTimeout(timer));
}
