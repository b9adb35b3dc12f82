/** Preference questions, under a picture of each of the participant's own trials. */

import { html } from "../runtime/dom.js";
import { drawPicture } from "../runtime/picture.js";
import { gettext, ngettext } from "../runtime/words.js";
import { watchActivity } from "./activity.js";
import { recall, remember } from "./remember.js";
import { actions, clicked, primary, showSheet } from "./sheet.js";

/** @import { Json } from "../runtime/apparatus.js" */
/** @import { Visit } from "./sheet.js" */

/** @param {Visit} visit */
export async function showPreference({ token, step, complete }) {
  const memory = `draft:${token}:${step.id}`;
  const draft = recall(memory);
  /** @type {Map<string, string>} */
  const answers = new Map(draft?.items);
  /** @type {Json[]} */
  const options = step.options.map(worded);
  /** @type {Json[]} */
  const questions = step.questions;

  const rows = questions.map(({ id, text }, index) => {
    const choices = options.map(({ value, text }) => {
      const checked = answers.get(id) === value;
      const input = html("input", { type: "radio", name: `question-${index}`, value, checked });
      input.onchange = () => {
        remember(memory, { items: [...answers.set(id, value)], activity: activity() });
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
  const activity = watchActivity(new Map(rows.map((row, index) => [questions[index].id, row])), draft?.activity);
  const missing = html("p", { class: "notice", role: "alert" });
  const next = primary(gettext("Continue"));
  showSheet(
    "wide",
    html("h1", {}, gettext("How did they compare?")),
    html("div", { class: "pictures" }, ...options.filter(({ picture }) => picture).map(figure)),
    ...rows,
    missing,
    actions(next),
  );

  await clicked(next, () => {
    const open = rows.filter((_, index) => !answers.has(questions[index].id));
    for (const row of open) row.classList.add("unanswered");
    open[0]?.querySelector("input")?.focus();
    const plea = ngettext("Please answer every question: {count} to go.", "Please answer every question: {count} to go.", open.length);
    missing.textContent = open.length ? plea : "";
    return !open.length;
  });
  // On a bad line this takes a while, and a change made meanwhile would not be stored.
  for (const row of rows) row.inert = true;
  const place = await complete({ answers: Object.fromEntries(answers), activity: activity() });
  remember(memory, null);
  return place;
}

/**
 * @param {Json} option
 * @param {number} index
 * @param {Json[]} all The last is "the same".
 */
function worded(option, index, all) {
  const ordinals = [
    ...[gettext("The first"), gettext("The second"), gettext("The third")],
    ...[gettext("The fourth"), gettext("The fifth"), gettext("The sixth")],
    ...[gettext("The seventh"), gettext("The eighth"), gettext("The ninth")],
  ];
  const same = all.length === 3 ? gettext("Both the same") : gettext("All the same");
  const trial = ordinals[index] ?? gettext("Number {number}", { number: index + 1 });
  return { ...option, text: index === all.length - 1 ? same : trial };
}

/** @param {Json} option */
function figure({ text, label, picture }) {
  const frame = html("div", { role: "img", "aria-label": gettext("{trial}, as you left it", { trial: text }) });
  drawPicture(frame, picture).catch(() => frame.replaceChildren(gettext("The picture did not load.")));
  const caption = html("figcaption", {}, html("strong", {}, text), label && ` · ${label}`);
  return html("figure", {}, caption, frame);
}
