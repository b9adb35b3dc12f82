/** Lets a participant work on a view. */

import { gettext } from "/static/runtime/words.js";
import { attachResources, openDetails } from "/static/search/actions.js";

import { selectionOf } from "./algebra.js";
import { addName, buttons, fields, submitDraft, toggleIcon } from "./commands.js";
import { Editor } from "./editor.js";
import { hasRoom } from "./inputs.js";
import { press } from "./keyboard.js";
import { nameOf } from "./words.js";

/** @import { Controls, Json, Trial } from "/static/runtime/apparatus.js" */
/** @import { Scene } from "./scene.js" */
/** @import { CrystalView } from "./view.js" */

/** @type {(target: EventTarget | null, selector: string) => any} */
const around = (target, selector) => (target instanceof Element ? target.closest(selector) : null);

/** @type {(target: EventTarget | null) => number | undefined} */
const iconAt = (target) => Number(around(target, "[data-icon]")?.dataset.icon) || undefined;

/** @type {(stage: HTMLElement, config: Json, view: CrystalView, trial: Trial) => Controls} */
export function start(stage, config, view, trial) {
  const running = new AbortController();
  const { signal } = running;
  const editor = new Editor(trial, view, signal);
  const { root, help } = view;
  root.inert = false;
  if (!trial.state.nodes) {
    trial.emit(
      "begin",
      { by: "system" },
      { nodes: config.nodes, place: { top: "c1", open: "c1" } },
    );
  }
  editor.asker.catchUp();
  attachResources(stage, trial, signal, { find: () => undefined });

  /** @type {<K extends keyof HTMLElementEventMap>(type: K, listener: (event: HTMLElementEventMap[K]) => void) => void} */
  const on = (type, listener) => root.addEventListener(type, listener, { signal });
  /** @param {number | undefined} icon */
  const hover = (icon) => {
    if (icon !== view.scene.hover) trial.emit("hover", { icon }, { view: { hover: icon ?? null } });
  };
  /** @param {boolean} shown */
  const showHelp = (shown) => {
    trial.emit("help", { shown }, { view: { help: shown || null } });
    view.focus(shown ? ".help .tool" : ".toolbar > .plain");
  };
  /** An edit can remove whatever had the focus. */
  const keepFocus = () => {
    if (document.activeElement !== document.body) return;
    if (!view.focus('[name="text"]')) view.focus('.icon[tabindex="0"]');
  };

  on("click", ({ target }) => {
    const [icon, button] = [iconAt(target), around(target, "[data-act]")];
    if (icon) return toggleIcon(editor, icon);
    if (!around(target, ".corner, .menu")) editor.closeMenu();
    const [dot, name] = [around(target, "[data-dot]"), around(target, "[data-facet]")];
    if (dot) openDetails(trial, Number(dot.dataset.dot));
    if (name) addName(editor, name);
    if (!button || button.ariaDisabled === "true") return;
    const { act } = button.dataset;
    if (act === "undo" || act === "redo") editor.travel(act);
    else if (act === "help") showHelp(Boolean(help.hidden));
    else buttons(editor, button)[act]();
    keepFocus();
  });
  on("input", ({ target }) => {
    const field = around(target, "[name]");
    if (field) fields(editor, field)[field.name]();
  });
  on("submit", (event) => {
    event.preventDefault();
    submitDraft(editor);
    view.focus('[name="text"]');
    keepFocus();
  });
  on("pointerdown", () => editor.endRun());
  on("focusout", () => editor.endRun());
  on("pointerover", ({ target }) => hover(iconAt(target)));
  on("focusin", ({ target }) => {
    if (around(target, ":focus-visible")) queueMicrotask(() => hover(iconAt(target)));
  });
  document.addEventListener(
    "keydown",
    (event) => {
      if (event.key === "Escape" && !help.hidden) showHelp(false);
      else press(editor, event, iconAt(event.target));
      if (event.defaultPrevented) keepFocus();
    },
    { signal },
  );
  view.focus('[name="text"]');

  return {
    obstacle: () => obstacle(view.scene),
    stop(reason) {
      running.abort();
      root.inert = true;
      // The last state is the trial's picture, which should show the answer and nothing over it.
      const place = { open: view.scene.query.top };
      const patch = { place, view: { hover: null, menu: null, help: null }, details: null };
      if (reason !== "superseded") trial.emit("end", { by: "system" }, patch);
    },
  };
}

/** @param {Scene} scene Whether the form shows words that no criterion has yet. */
function unused(scene) {
  const { draft, crystal, query } = scene;
  const [text, editing] = [String(draft.text ?? "").trim(), crystal.inputs.includes(draft.editing)];
  return Boolean(text) && (editing ? text !== query.criteria.get(draft.editing)?.text : hasRoom(scene));
}

/** @param {Scene} scene */
function obstacle(scene) {
  const { query } = scene;
  const top = query.crystal(query.top);
  const faulty = [...query.criteria.keys()].find((id) => scene.problem(id));
  if (faulty) {
    return gettext("The criterion “{name}” cannot be searched for. Change it or remove it.", {
      name: nameOf(query, faulty),
    });
  }
  if (unused(scene)) {
    const button = scene.crystal.inputs.includes(scene.draft.editing) ? gettext("Change") : gettext("Add");
    return gettext("The words in the box are not part of the results yet. Click “{button}”, or delete them.", { button });
  }
  if (!top.inputs.length) return gettext("Add a criterion, then select the results that you want.");
  if (!top.continuous && !selectionOf(top).length) {
    return gettext("Nothing is selected. Click the icons that hold the results that you want.");
  }
  if (scene.size(query.top) === undefined) {
    return gettext("Your latest search is still on its way. Wait for its results.");
  }
  return query.open === query.top
    ? null
    : gettext("Your answer is what {name} selects. Open it in the outline, and check it first.", {
        name: nameOf(query, query.top),
      });
}
