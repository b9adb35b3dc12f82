/** What a page of questions notes of how it was answered. The server turns that into flags. */

/** @typedef {{seconds: number, touched: string[], pasted: string[]}} Activity */

// A script's `click()` causes trusted `input` and `change` events, but none of these.
const INPUT = ["pointerdown", "click", "keydown", "beforeinput"];
const PASTING = ["insertFromPaste", "insertFromDrop"];

/** @param {Event} event */
const isAnswering = (event) => event.isTrusted && !(event instanceof KeyboardEvent && ["Tab", "Shift"].includes(event.key));

/**
 * @param {Map<string, HTMLElement>} questions By id.
 * @param {Activity} [earlier] From before a reload.
 * @returns {() => Activity}
 */
export function watchActivity(questions, earlier = { seconds: 0, touched: [], pasted: [] }) {
  const [touched, pasted] = [new Set(earlier.touched), new Set(earlier.pasted)];
  const shownAt = performance.now();
  for (const [id, element] of questions) {
    for (const type of INPUT) {
      element.addEventListener(type, (event) => isAnswering(event) && touched.add(id), true);
    }
    element.addEventListener("beforeinput", ({ inputType }) => {
      if (PASTING.includes(inputType)) pasted.add(id);
    });
  }
  return () => ({
    seconds: earlier.seconds + (performance.now() - shownAt) / 1000,
    touched: [...touched],
    pasted: [...pasted],
  });
}
