/** Typing in the search box: suggestions, and the keys that choose among them. */

/** @import { Json, Trial } from "/static/runtime/apparatus.js" */
/** @import { SearchBox } from "./box.js" */

const PAUSE_MS = 150;
const EACH = { concepts: 4, people: 3, resources: 3 };
const TYPES = { concepts: "concept", people: "person", resources: "resource" };
// Suggestions are for plain words. They would only be in the way of a Boolean query.
const OPERATORS = /["“():*=]|\b(AND|OR|NOT)\b|(^|\s)-/;
const CLOSED = { suggestions: null, highlight: null };

/**
 * @param {SearchBox} box
 * @param {Trial} trial
 * @param {AbortSignal} signal
 * @param {{search: (text: string) => void, choose: (suggestion: Json) => void}} actions
 */
export function attachTyping({ element, input, options }, trial, signal, { search, choose }) {
  let round = 0;
  const close = () => {
    round++;
    if (trial.state.suggestions) trial.emit("suggest", { count: 0 }, CLOSED);
  };
  /** @param {number} own */
  const suggest = async (own) => {
    if (own !== round || signal.aborted) return;
    const found = await trial.call("suggest", { text: input.value }).catch(() => null);
    if (own !== round || signal.aborted) return;
    // Those of an earlier text must not stay on offer.
    if (!found) return close();
    const suggestions = Object.entries(TYPES).flatMap(([group, type]) =>
      found[group].slice(0, EACH[/** @type {keyof EACH} */ (group)]).map((/** @type {Json} */ it) => ({ ...it, type })),
    );
    trial.emit("suggest", { count: suggestions.length }, { suggestions, highlight: null });
  };
  /** @param {number} place */
  const pick = (place) => {
    const suggestion = trial.state.suggestions[place];
    close();
    choose(suggestion);
  };

  const typed = () => {
    const own = ++round;
    const plain = input.value.trim().length > 1 && !OPERATORS.test(input.value);
    trial.emit("type", {}, { typed: input.value, problem: null, highlight: null, ...(plain ? {} : CLOSED) });
    if (plain) setTimeout(suggest, PAUSE_MS, own);
  };
  /** @param {KeyboardEvent} event */
  const pressed = (event) => {
    const { suggestions = [], highlight } = trial.state;
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.isComposing || !suggestions.length) return;
    if (event.key === "Escape") close();
    else if (event.key === "Enter" && highlight !== undefined) pick(highlight);
    else if (step) {
      // One stop of the round is the box itself.
      const stops = suggestions.length + 1;
      const next = ((highlight ?? suggestions.length) + step + stops) % stops;
      trial.emit("highlight", {}, { highlight: next < suggestions.length ? next : null });
    } else return;
    event.preventDefault();
  };
  /** @param {SubmitEvent} event */
  const submitted = (event) => {
    event.preventDefault();
    close();
    search(input.value.trim());
  };
  /** @param {MouseEvent} event */
  const clicked = ({ target }) => {
    const option = target instanceof Element && target.closest("[data-place]");
    if (option) pick(Number(option.getAttribute("data-place")));
  };
  input.addEventListener("input", typed, { signal });
  input.addEventListener("keydown", pressed, { signal });
  input.addEventListener("blur", close, { signal });
  element.addEventListener("submit", submitted, { signal });
  options.addEventListener("mousedown", (event) => event.preventDefault(), { signal });
  options.addEventListener("click", clicked, { signal });
}
