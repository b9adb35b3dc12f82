/** Adds the interaction to a view. */

import { adds } from "/static/runtime/presses.js";
import { asObject } from "/static/runtime/reading.js";
import { gettext } from "/static/runtime/words.js";

import { annotating, charting } from "./annotating.js";
import { keepArranged } from "./arranging.js";
import { Editor } from "./editor.js";
import { attachPointer } from "./gestures.js";
import { attachKeyboard } from "./keyboard.js";
import { grouping, hypothesising, selecting, viewing } from "./reviewing.js";

/** @import { Controls, Json, Trial } from "/static/runtime/apparatus.js" */
/** @import { Actions } from "./editor.js" */
/** @import { InsightsView } from "./view.js" */

const SCROLL_MS = 150;

/** @type {(stage: HTMLElement, config: Json, view: InsightsView, trial: Trial) => Controls} */
export function start(stage, config, view, trial) {
  const editor = new Editor(view, trial);
  const running = new AbortController();
  const { signal } = running;
  const { root, scene } = view;
  root.inert = false;
  view.scroll();
  view.field.live = true;

  if (scene.views.length > 1 && !trial.state.pool) {
    trial.emit("show", { by: "system" }, { pool: config.pool.map((/** @type {Json} */ it) => it.id) });
  }
  editor.put("resume", { by: "system" }, { hover: null, playing: null });
  if (scene.full) keepArranged(editor, signal);
  const actions = Object.assign(
    {},
    ...[viewing, selecting, grouping, hypothesising, charting, annotating].map((it) => it(editor)),
  );
  attachControls(editor, actions, signal);
  attachScrolling(editor, signal);
  attachPointer(editor, signal);
  attachKeyboard(editor, signal);

  return {
    obstacle() {
      if (asObject(trial.state.draft).type)
        return gettext("You have an insight that is not saved. Save it in “Data”, or cancel it.");
      const writing = asObject(trial.state.idea).name?.trim();
      return writing ? gettext("You have a hypothesis that is not saved. Save it, or clear its text.") : null;
    },
    stop() {
      running.abort();
      root.inert = true;
    },
  };
}

/** @type {(editor: Editor, actions: Actions, signal: AbortSignal) => void} */
function attachControls({ view: { root } }, actions, signal) {
  /** @type {(control: any, act: string, adding?: boolean) => void} */
  const use = (control, act, adding = false) => {
    const panel = control.closest(".panel, .top");
    actions[act]({ arg: control.dataset.arg ?? "", value: control.value ?? "", adding });
    // A slider stays, and asking what is visible would lay out the page once more for each step.
    if (control.type === "range" && control.isConnected) return;
    // A control that has done its job may be gone, and the keyboard would start from the top.
    if (root.contains(document.activeElement) && document.activeElement?.checkVisibility()) return;
    const home = panel.checkVisibility() ? panel : root;
    home.querySelector("[data-scroll], [aria-pressed=true], button")?.focus({ preventScroll: true });
  };
  root.addEventListener(
    "click",
    (event) => {
      const control = /** @type {HTMLElement | null} */ (
        /** @type {Element} */ (event.target).closest("button[data-act]")
      );
      if (!control || control.ariaDisabled === "true") return;
      // The second half of a double click would land on whatever took the button's place.
      if (event.detail > 1 && ["remove", "keep", "group", "ungroup"].includes(String(control.dataset.act)))
        return;
      use(control, String(control.dataset.act), adds(event));
    },
    { signal },
  );
  root.addEventListener(
    "input",
    (event) => use(event.target, String(/** @type {HTMLElement} */ (event.target).dataset.act)),
    { signal },
  );
  root.addEventListener(
    "keydown",
    (event) => {
      const { enter } = /** @type {HTMLElement} */ (event.target).dataset;
      if (!enter || event.key !== "Enter" || event.isComposing) return;
      event.preventDefault();
      use(event.target, enter);
    },
    { signal },
  );
}

/** @type {(editor: Editor, signal: AbortSignal) => void} So that a replay shows what was in sight. */
function attachScrolling(editor, signal) {
  let timer = 0;
  const note = () => {
    const lists = [...editor.view.root.querySelectorAll("[data-scroll]")].filter((it) => it.scrollTop);
    const scroll = Object.fromEntries(
      lists.map((it) => [it.getAttribute("data-scroll"), Math.round(it.scrollTop)]),
    );
    editor.put("scroll", scroll, { scroll });
  };
  const later = () => {
    clearTimeout(timer);
    timer = setTimeout(note, SCROLL_MS);
  };
  for (const type of ["scroll", "click"])
    editor.view.root.addEventListener(type, later, { signal, capture: true, passive: true });
  signal.addEventListener("abort", () => clearTimeout(timer));
}
