/** The running task: what pointing, clicking and keys do. */

import { motionIsReduced } from "/static/runtime/stage.js";
import { attachResources, closeDetails } from "/static/search/actions.js";

import { Cursor } from "./cursor.js";
import { Stroll } from "./stroll.js";
import { attachTyping } from "./typing.js";

/** @import { Controls, Json, Trial } from "/static/runtime/apparatus.js" */
/** @import { Anchor } from "./address.js" */
/** @import { PivotView } from "./view.js" */

/** @type {(stage: HTMLElement, config: Json, view: PivotView, trial: Trial) => Controls} */
export function start(stage, config, view, trial) {
  const running = new AbortController();
  const { signal } = running;
  const { root, field, toolbar, search } = view;
  view.gradual = () => config.transitions && !motionIsReduced();
  const stroll = new Stroll(trial, config);
  const cursor = new Cursor(field, signal);
  attachTyping(search, trial, signal);
  attachResources(stage, trial, signal, { find: (id) => rowOf(view, id) });
  attachHover(view, trial, signal);

  let asked = 0;
  /** @param {Anchor} value */
  async function openAbout(value) {
    const [turn, { scene }] = [++asked, trial.state];
    const about = await trial.call("about", value).catch(() => null);
    if (!about || signal.aborted || turn !== asked || scene !== trial.state.scene) return;
    closeDetails(trial);
    trial.emit("about", value, { about });
    view.pin.querySelector(/** @type {"h2"} */ (".about h2"))?.focus({ preventScroll: true });
  }

  function dismiss() {
    const { awaited, details, about, tray, refused } = trial.state;
    asked++;
    if (awaited) stroll.giveUp();
    else if (details) closeDetails(trial);
    else if (about) trial.emit("close_about", {}, { about: null });
    else if (tray) trial.emit("tray", { open: false }, { tray: null });
    else if (refused) trial.emit("dismiss", {}, { refused: null });
    else return;
    cursor.focus();
  }

  /** @type {Record<string, (anchor: Anchor) => void>} */
  const acts = {
    pivot: (anchor) => stroll.anchor(anchor),
    compare: (anchor) => stroll.compare(anchor),
    drop: (anchor) => stroll.drop(anchor),
    about: (anchor) => void openAbout(anchor),
    dismiss,
  };

  /** @param {MouseEvent} event */
  function clicked(event) {
    const button = /** @type {Element} */ (event.target).closest("button");
    if (!button || button.ariaDisabled === "true") return;
    const { act, turn, facet, id } = button.dataset;
    const [type, number] = button.closest("[data-key]")?.getAttribute("data-key")?.split(":") ?? [];
    if (act) acts[act]({ type, id: Number(number) });
    else if (facet === "person" || facet === "concept") stroll.anchor({ type: facet, id: Number(id) });
    else if (turn) stroll.turn(.../** @type {[number, number]} */ (turn.split(" ").map(Number)));
    else if (button === toolbar.back) stroll.travel(-1);
    else if (button === toolbar.forward) stroll.travel(1);
    else if (button === toolbar.saved) {
      const open = !trial.state.tray;
      trial.emit("tray", { open }, { tray: open || null });
    }
  }

  /** @param {KeyboardEvent} event */
  function pressed(event) {
    if (event.target instanceof Element && event.target.closest("dialog")) return;
    if (event.key === "Escape") dismiss();
    if (event.key !== "/" || event.target instanceof HTMLInputElement) return;
    event.preventDefault();
    search.input.focus();
  }

  root.addEventListener("click", clicked, { signal });
  addEventListener("keydown", pressed, { signal });
  toolbar.order.addEventListener("change", () => stroll.reorder(toolbar.order.value), { signal });
  let scene = trial.state.scene;
  view.ondraw = () => {
    if (scene === trial.state.scene) return;
    scene = trial.state.scene;
    if (!scene) return search.input.focus();
    const spent = !trial.state.typed && root.querySelector(":is(.pivot-search, .invitation, .pin) :focus");
    if (spent instanceof HTMLElement) spent.blur();
    if (!field.frozen) cursor.restore();
  };
  if (!scene) search.input.focus();
  root.classList.add("running");

  return {
    stop() {
      running.abort();
      stroll.close();
      root.inert = true;
    },
  };
}

/** @type {(view: PivotView, id: number) => Json | undefined} */
const rowOf = ({ field }, id) => field.scene?.entities.get(`resource:${id}`)?.record;

/** @type {(view: PivotView, trial: Trial, signal: AbortSignal) => void} */
function attachHover({ field }, trial, signal) {
  /** @param {EventTarget | null} target */
  function hover(target) {
    const inside = target instanceof Element && field.node.contains(target);
    const key = (inside && target.closest("[data-key]")?.getAttribute("data-key")) || null;
    if (key !== (trial.state.hovered ?? null)) trial.emit("hover", { key }, { hovered: key });
  }
  const options = { signal };
  field.node.addEventListener("pointerover", ({ target }) => hover(target), options);
  field.node.addEventListener("pointerleave", () => hover(null), options);
  /** @param {FocusEvent} event */
  const focused = ({ target }) =>
    target instanceof Element && target.matches(":focus-visible") && hover(target);
  addEventListener("focusin", focused, options);
}
