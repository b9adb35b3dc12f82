/** What is said of one participant, in the table and on their own page. */

import { html } from "/static/runtime/dom.js";
import { stopwatch } from "/static/stopwatch.js";

import { ask, mayAct } from "./actions.js";
import { study, ticking } from "./page.js";

/** @import { Json } from "/static/runtime/apparatus.js" */
/** @import { Child } from "/static/runtime/dom.js" */

/** @type {(participant: Json) => boolean} */
export const underWay = ({ status }) => status === "active" || status === "waiting";

/** @type {(name: string) => string} */
export const spelt = (name) => name.replaceAll("_", " ");

/** @type {(...children: Child[]) => HTMLElement} */
export const aside = (...children) => html("small", { class: "quiet" }, ...children);

/** @type {(trial: number) => string} */
export const replayOf = (trial) => `/${study}/trials/${trial}/replay/`;

/** @type {(participant: Json, steps: Json[]) => Child[]} */
export function where(participant, steps) {
  const { status, since, opens_at: opens, trial } = participant;
  const index = steps.findIndex(({ id }) => id === participant.step);
  if (status === "withdrawn") return ["Withdrew", aside("Their data is erased")];
  if (status === "finished") return ["Finished", aside(ticking("since", since), " ago")];
  if (!underWay(participant)) return ["Screened out", aside(steps[index].title)];
  let note = since && aside(trial ? "At the brief for " : "For ", ticking("since", since));
  if (trial?.phase) note = aside(`Phase: ${trial.phase}`);
  else if (opens) note = aside("Opens in ", ticking("until", opens));
  const label = `${index} of ${steps.length - 1} steps done`;
  return [
    html("progress", { value: index, max: steps.length - 1, "aria-label": label }),
    steps[index].title,
    participant.idle && html("span", { class: "badge warn", title: "Their slot has lapsed" }, "idle"),
    note,
  ];
}

/** @type {(participant: Json) => Child[]} */
export const timeLeft = ({ trial }) => [
  trial?.deadline && ticking("down", trial.deadline),
  trial?.extra_seconds && aside(`with ${stopwatch(1000 * trial.extra_seconds)} extra`),
];

/** @type {Record<string, string>} */
const CONNECTIONS = { connected: "Connected", hidden: "Hidden or closed", silent: "Not heard" };

/** @type {(participant: Json) => Child[]} */
export const connection = ({ trial }) => [
  trial?.connection &&
    html("span", { class: `connection ${trial.connection}` }, CONNECTIONS[trial.connection]),
  trial?.heard_at && aside("for ", ticking("since", trial.heard_at)),
];

/** @type {(participant: Json) => HTMLElement[]} */
export function reasons({ exclusion, flags }) {
  /** @type {Json[]} */
  const all = [...(exclusion ? [{ name: "excluded", reason: exclusion }] : []), ...flags];
  return all.map(({ name, reason, trial }) =>
    html(
      "li",
      {},
      html("b", {}, spelt(name)),
      " ",
      html("bdi", {}, reason),
      " ",
      trial && html("a", { href: replayOf(trial) }, `trial ${trial}`),
    ),
  );
}

/** @type {(participant: Json) => Child[]} */
export function actions(participant) {
  const { label, trial, exclusion, status } = participant;
  /** @type {(key: string, words: string) => import("/static/runtime/dom.js").Attributes} */
  const named = (key, words) => ({ class: "button", "data-key": key, "aria-label": `${words}: ${label}` });
  /** @type {(key: "extra-time" | "exclude" | "readmit", words: string) => HTMLElement} */
  const button = (key, words) => {
    const node = html("button", named(key, words), words);
    node.onclick = () => ask(key, participant);
    return node;
  };
  const decide = () => (exclusion ? button("readmit", "Readmit") : button("exclude", "Exclude"));
  return [
    trial && html("a", { ...named("watch", "Watch"), href: replayOf(trial.id) }, "Watch"),
    mayAct && trial?.deadline && button("extra-time", "Extra time"),
    mayAct && status !== "withdrawn" && decide(),
  ];
}
