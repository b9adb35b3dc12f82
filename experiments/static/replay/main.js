/** The replay page: loads a trial's log in pieces, and follows it while the trial runs. */

import { loadApparatus } from "/static/runtime/apparatus.js";
import { html, part } from "/static/runtime/dom.js";
import { setText } from "/static/runtime/redraw.js";
import { isRefusal } from "/static/requests.js";
import { get, watch } from "/static/watching.js";

import { attachControls } from "./controls.js";
import { EventList } from "./list.js";
import { Player } from "./player.js";
import { Screen } from "./screen.js";
import { drawTimeline } from "./timeline.js";

/** @import { Json } from "/static/runtime/apparatus.js" */

export const player = new Player();

/** @type {HTMLElement} */
const root = part("replay");
const path = String(root.dataset.path);
const list = new EventList(player);
let after = "";

/** @param {string} message */
const say = (message) => setText(part("news"), message);

/** @param {Json} news */
function hear(news) {
  after = news.after ?? after;
  player.hear(news);
  if (news.events?.length) list.refill();
  if (!news.events?.length && !news.standing) return;
  drawTimeline(part("lanes"), player);
  const flags = Object.entries(player.standing.flags);
  part("flags").replaceChildren(
    ...flags.map(([name, reason]) => html("li", {}, html("b", {}, name), ` ${reason}`)),
  );
}

/** @param {(share: number) => void} [progress] */
async function loadEvents(progress) {
  for (let left = 1; left; ) {
    const piece = await get(`${path}/events?after=${after}`);
    [after, left] = [piece.after, piece.left];
    player.hear(piece);
    const have = player.recording.events.length;
    progress?.(have / (have + left || 1));
  }
  list.refill();
}

async function open() {
  const trial = await get(path);
  const [apparatus] = await Promise.all([
    loadApparatus(trial.apparatus, trial.config),
    loadEvents((share) => (part("loading").value = share)),
  ]);
  setText(part("question"), apparatus.heading(trial.config));
  const screen = new Screen(part("screen"), apparatus, trial.config);
  part("pointer").onchange = () => screen.pointer.classList.toggle("off", !part("pointer").checked);
  const showControls = attachControls(player, list);
  player.onchange = () => {
    showControls();
    list.follow();
    screen.draw(player);
  };
  hear({ standing: trial.standing });
  const linked = Number(new URLSearchParams(location.hash.slice(1)).get("t") ?? NaN);
  player.seek(1000 * linked || 0);
  if (!trial.standing.closed && !(linked >= 0)) player.setMode("live");
  part("moment").onclick = copyMoment;
  root.dataset.ready = "true";
  if (!trial.standing.closed) throw await follow();
}

function follow() {
  return watch({
    path: () => `${path}?after=${after}`,
    hear,
    async poll() {
      const { standing } = await get(path);
      await loadEvents();
      hear({ standing });
    },
    connected(connected) {
      const { phases, closed } = player.standing;
      if (!connected) say("No connection to the server. Trying again.");
      else if (closed) say("This trial is over.");
      else say(phases.length ? "" : "The participant has not started this task yet.");
    },
  });
}

async function copyMoment() {
  history.replaceState(null, "", `#t=${Math.ceil(player.time) / 1000}`);
  try {
    await navigator.clipboard.writeText(location.href);
    say("The link to this moment is copied.");
  } catch {
    say("The address bar has the link to this moment.");
  }
}

open().catch((error) => {
  player.onchange = () => {};
  player.setMode("paused");
  const refused = isRefusal(error);
  if (!refused) console.error(error);
  const what = error.status ? `The server answered ${error.status}.` : error.message;
  const cause = refused ? (error.reply.message ?? what) : `${what} Reload the page to try again.`;
  // Whoever has withdrawn must leave the screen too.
  root.replaceChildren(html("p", { class: "notice bad", role: "alert" }, `No replay. ${cause}`));
});
