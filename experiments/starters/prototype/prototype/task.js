/* global study -- The server adds it to every page of this folder. */

const button = document.querySelector("button");
const progress = document.querySelector("p");

// Draw from the state alone. A reload then resumes, and the researcher gets a replay.
study.onDraw(({ times = [] }) => {
  const { pixels, presses } = study.values; // From `values` in study.yaml.
  const angle = 2.4 * times.length;
  Object.assign(button.style, {
    width: `${pixels}px`,
    height: `${pixels}px`,
    left: `${640 + 420 * Math.cos(angle) - pixels / 2}px`,
    top: `${370 + 240 * Math.sin(angle) - pixels / 2}px`,
  });
  progress.textContent = `${times.length} of ${presses} pressed`;
});

// This runs when the trial begins, and never in a replay.
study.onStart(() => {
  let shownAt = performance.now();
  button.addEventListener("click", () => {
    const ms = Math.round(performance.now() - shownAt);
    shownAt = performance.now();
    const times = [...(study.state.times ?? []), ms];
    // An event's type, its data, and a change to the state. It survives a lost connection.
    study.log("hit", { ms }, { times });
    if (times.length >= study.values.presses) {
      // Each number needs an entry under `measures` in study.yaml.
      study.finish({ press_time: times.reduce((a, b) => a + b) / times.length });
    }
  });
});
