/** Questionnaires and checks. What is entered stays in the browser until the server has it. */

import { html } from "../runtime/dom.js";
import { setText } from "../runtime/redraw.js";
import { gettext, ngettext } from "../runtime/words.js";
import { watchActivity } from "./activity.js";
import { choice, likert, pairs, ranking } from "./choosing.js";
import { recall, remember } from "./remember.js";
import { actions, clicked, primary, prose, showSheet } from "./sheet.js";
import { number, text } from "./typing.js";

/** @import { Json } from "../runtime/apparatus.js" */
/** @import { Visit } from "./sheet.js" */

/**
 * An item's own part of the page. It tells of each change by an `input` event.
 * @typedef {object} Control
 * @property {HTMLElement} element
 * @property {string} [guide] How to answer.
 * @property {() => unknown} draft What it can be built from again.
 * @property {() => unknown} answer What is sent; null if it is left out.
 * @property {() => string | null} [problem] Why what was entered will not do.
 * @property {() => HTMLElement | undefined} [gap] Where to go on answering.
 * @property {() => void} [clear] For those that cannot be emptied otherwise.
 */

/** @type {Record<string, (item: Json, key: string, draft: any) => Control>} */
const CONTROLS = { likert, choice, ranking, pairs, number, text };

/** @param {Visit} visit */
export async function showForm({ token, step, complete }) {
  const memory = `draft:${token}:${step.id}`;
  const draft = recall(memory);
  const drafts = new Map(draft?.items);
  const items = /** @type {Json[]} */ (step.items);
  const questions = items.map((item, index) => question(item, `item-${index}`, drafts.get(item.id)));
  const activity = watchActivity(new Map(questions.map((it) => [it.id, it.element])), draft?.activity);
  const summary = html("p", { class: "notice", role: "alert" });
  const list = html("div", {}, ...questions.map(({ element }) => element));
  const sumUp = () => {
    const count = list.querySelectorAll(".faulty").length;
    const words = count ? ngettext("One question needs your attention.", "{count} questions need your attention.", count) : "";
    setText(summary, words);
  };
  list.oninput = () => {
    remember(memory, { items: questions.map((it) => [it.id, it.control.draft()]), activity: activity() });
    sumUp();
  };
  const next = primary(gettext("Continue"));
  const sheet = showSheet("form", prose(step.html, gettext("A few questions")), attempts(step), list, summary, actions(next));
  sheet.querySelector(".retry")?.scrollIntoView({ block: "center" });

  await clicked(next, () => {
    const faulty = questions.filter((it) => !it.check());
    faulty[0]?.focus();
    sumUp();
    return !faulty.length;
  });
  // On a bad line this takes a while, and a change made meanwhile would not be stored.
  list.inert = true;
  const answers = Object.fromEntries(questions.map(({ id, control }) => [id, control.answer()]));
  const place = await complete({ answers, attempt: step.attempt, activity: activity() });
  if (place.step.id !== step.id) remember(memory, null);
  return place;
}

/** @param {Json} step */
function attempts({ attempt, attempts, hint }) {
  if (attempts === 1) return null;
  const left = attempts - attempt + 1;
  if (attempt === 1) {
    return html("p", { class: "quiet" }, ngettext("You have one attempt.", "You have {count} attempts.", left));
  }
  const news = ngettext(
    "Not all of those answers were right. You have one more attempt.",
    "Not all of those answers were right. You have {count} more attempts.",
    left,
  );
  return html("div", { class: "notice retry", role: "alert" }, html("strong", {}, news), hint && prose(hint));
}

/**
 * @param {Json} item
 * @param {string} key
 * @param {unknown} draft
 */
function question(item, key, draft) {
  const control = CONTROLS[item.type](item, key, draft);
  const fault = html("p", { class: "fault" });
  const guide = control.guide && html("p", { class: "quiet" }, control.guide);
  const optional = !item.required && html("span", { class: "quiet" }, " ", gettext("(optional)"));
  const clear = html("button", { class: "plain", type: "button" }, gettext("Clear this answer"));
  const element = html(
    "fieldset",
    { class: "item", "aria-describedby": `${key}-notes` },
    html("legend", { id: key }, item.text, optional),
    html("div", { id: `${key}-notes` }, guide, fault),
    control.element,
    !item.required && control.clear && clear,
  );
  let checked = false;
  const check = () => {
    checked = true;
    const missing = item.required && control.answer() === null;
    fault.textContent = control.problem?.() ?? (missing ? gettext("Please answer this question.") : "");
    return !element.classList.toggle("faulty", fault.textContent !== "");
  };
  const focus = () => {
    const place = control.gap?.() ?? element;
    place.scrollIntoView({ block: "center" });
    /** @type {HTMLElement} */ (place.querySelector("input, textarea, button")).focus();
  };
  element.oninput = () => {
    clear.hidden = control.answer() === null;
    if (checked) check();
  };
  clear.hidden = control.answer() === null;
  clear.onclick = () => {
    control.clear?.();
    focus();
    element.dispatchEvent(new Event("input", { bubbles: true }));
  };
  return { id: /** @type {string} */ (item.id), element, control, check, focus };
}
