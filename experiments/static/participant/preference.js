/** Preference questions, under a picture of each of the participant's own trials. */

import { html } from "../runtime/dom.js";
import { drawPicture } from "../runtime/picture.js";
import { recall, remember } from "./remember.js";
import { actions, clicked, primary, showSheet } from "./sheet.js";

/** @import { Json } from "../runtime/apparatus.js" */
/** @import { Visit } from "./sheet.js" */

/** @param {Visit} visit */
export async function showPreference({ token, step, complete }) {
  const memory = `answers:${token}:${step.id}`;
  /** @type {Map<string, string>} */
  const answers = new Map(recall(memory) ?? []);
  /** @type {Json[]} */
  const options = step.options;
  /** @type {Json[]} */
  const questions = step.questions;

  const rows = questions.map(({ id, text }, index) => {
    const choices = options.map(({ value, text }) => {
      const checked = answers.get(id) === value;
      const input = html("input", { type: "radio", name: `question-${index}`, value, checked });
      input.onchange = () => {
        remember(memory, [...answers.set(id, value)]);
        rows[index].classList.remove("unanswered");
        if (answers.size === questions.length) missing.textContent = "";
      };
      return html("label", {}, input, text);
    });
    return html(
      "div",
      { class: "question", role: "radiogroup", "aria-labelledby": `question-${index}` },
      html("span", { id: `question-${index}` }, text),
      html("div", { class: "choices" }, ...choices),
    );
  });
  const missing = html("p", { class: "notice", role: "alert" });
  const next = primary("Continue");
  showSheet(
    "wide",
    html("h1", {}, "How did they compare?"),
    html("div", { class: "pictures" }, ...options.filter(({ picture }) => picture).map(figure)),
    ...rows,
    missing,
    actions(next),
  );

  await clicked(next, () => {
    const open = rows.filter((_, index) => !answers.has(questions[index].id));
    for (const row of open) row.classList.add("unanswered");
    open[0]?.querySelector("input")?.focus();
    missing.textContent = open.length ? `Please answer every question: ${open.length} to go.` : "";
    return !open.length;
  });
  const place = await complete({ answers: Object.fromEntries(answers) });
  remember(memory, null);
  return place;
}

/** @param {Json} option */
function figure({ text, label, picture }) {
  const frame = html("div", { role: "img", "aria-label": `${text}, as you left it` });
  drawPicture(frame, picture).catch(() => frame.replaceChildren("The picture did not load."));
  const caption = html("figcaption", {}, html("strong", {}, text), label && ` · ${label}`);
  return html("figure", {}, caption, frame);
}
