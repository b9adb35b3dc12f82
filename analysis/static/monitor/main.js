/** The monitor. The server sends all of it once, and from then on what has changed. */

import { part } from "/static/runtime/dom.js";
import { setText } from "/static/runtime/redraw.js";
import { get } from "/static/watching.js";

import { keepUp, root, setClock, study } from "./page.js";
import { drawPanels } from "./panels.js";
import { Table } from "./table.js";

/** @import { Json } from "/static/runtime/apparatus.js" */

const path = `${study}/monitor?${root.dataset.query}`;
/** @type {Json} */
const overview = {};
/** @type {Map<number, Json>} */
const participants = new Map();
/** @type {Table | undefined} */
let table;
let counted = Number(root.dataset.participants);

/** @param {Json} news */
function hear({ now, participants: changed, ...parts }) {
  setClock(now);
  if (!changed.length && !Object.keys(parts).length) return;
  const { steps, balance, state, elsewhere } = Object.assign(overview, parts);
  for (const participant of changed) participants.set(participant.id, participant);
  table ??= new Table(participants, steps, balance.length);
  table.draw();
  drawPanels(overview, [...participants.values()], table);
  for (const span of document.querySelectorAll(".switch [aria-current] span")) {
    span.textContent = String(Number(span.textContent) + participants.size - counted);
  }
  counted = participants.size;
  part("nobody").hidden = participants.size > 0;
  part("everybody").hidden = participants.size === 0;
  part("state").hidden = state === "open";
  setText(part("state"), `The study is ${state}`);
  const others = `${elsewhere} more ${elsewhere === 1 ? "is" : "are"} in a task on another version.`;
  setText(part("elsewhere"), elsewhere ? others : "");
  root.dataset.ready = "true";
}

void keepUp({ path: () => path, hear, poll: async () => hear(await get(path)) });
