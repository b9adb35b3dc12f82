/** What participants see. `createView` only draws, so it serves replays and pictures too. */

import { html } from "/static/runtime/dom.js";
import { gettext } from "/static/runtime/words.js";

export const canvas = { width: 720, height: 640 };
export const heading = () => gettext("Choose each word that is named");
export const brief = () => html("p", {}, gettext("Choose the named word as quickly as you can."));
export const phases = { choose: { label: gettext("Choose"), action: gettext("Finish") } };

const chosen = (state) => Object.keys(state.choices ?? {}).length;

export function createView(stage, config) {
  const prompt = html("p", { class: "lab-prompt", role: "status" });
  const buttons = config.menu.map((word) => html("button", { type: "button", value: word }, word));
  stage.append(prompt, html("div", { class: "lab-menu" }, ...buttons));
  return {
    buttons,
    // All that is shown follows from the config and the state, in whatever order states come.
    draw(state) {
      const word = config.targets[chosen(state)];
      const values = { word, number: chosen(state) + 1, of: config.targets.length };
      prompt.textContent = word
        ? gettext("{number} of {of}: {word}", values)
        : gettext("That was the last word.");
    },
  };
}

export function start(_stage, config, view, trial) {
  const listening = new AbortController();
  const left = () => config.targets.length - chosen(trial.state);
  let shownAt = trial.now();

  function choose(event) {
    if (!left()) return;
    const choice = { word: event.currentTarget.value, ms: Math.round(trial.now() - shownAt) };
    shownAt = trial.now();
    // The third argument is merged into the state, which is then drawn, stored and scored.
    trial.emit("choose", choice, { choices: { [chosen(trial.state)]: choice } });
  }

  for (const button of view.buttons) {
    button.addEventListener("click", choose, { signal: listening.signal });
  }
  return {
    obstacle: () => (left() ? gettext("Please choose all the words first.") : null),
    stop: () => listening.abort(),
  };
}
