/* global study */

import { draw, drawCursor, pulse, sayWay } from "./drawing.js";
import { aim, makeCircles } from "./layout.js";

const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const field = document.getElementById("field");
const settings = () => ({ reach: 0, targets: 15, ...study.values });
const mean = (numbers) => (numbers.length ? numbers.reduce((a, b) => a + b) / numbers.length : null);

// Called with every state: in the task, after a reload and in a replay.
study.onDraw((state) => draw(state, settings()));

// Called only in the task. After a reload, study.state has all that was patched before.
study.onStart(() => {
  const { reach, targets } = settings();
  if (!study.state.circles) study.patch({ circles: makeCircles(targets, study.random), hits: {}, misses: 0 });
  const { circles } = study.state;
  const done = () => Object.keys(study.state.hits).length;
  let cursor = { x: 640, y: 335 };
  // When the last target was selected. The first, and the first after a reload, are not timed.
  let since = null;

  function move(x, y) {
    cursor = { x: Math.min(Math.max(Math.round(x), 0), 1280), y: Math.min(Math.max(Math.round(y), 0), 720) };
    drawCursor(circles, cursor, reach);
  }

  function select(device, now) {
    const number = done();
    if (number > targets) return;
    if (aim(circles, cursor, reach).index !== number) {
      study.log("miss", { number, ...cursor, device }, { miss: cursor, misses: study.state.misses + (number > 0) });
    } else {
      const hit = { ...cursor, device, ms: since === null ? null : Math.round(now - since) };
      since = now;
      study.log("hit", { number, radius: circles[number].r, ...hit }, { hits: { [number]: hit }, miss: null });
      pulse(circles[number]);
    }
    drawCursor(circles, cursor, reach);
    report();
  }

  // After every press, so that a trial whose time runs out has its measures too.
  function report() {
    const hits = Object.values(study.state.hits).slice(1);
    if (hits.length) {
      study.measure({
        movement_time: mean(hits.map((hit) => hit.ms).filter(Number.isFinite)),
        misses: study.state.misses,
        keyboard_share: mean(hits.map((hit) => Number(hit.device === "keyboard"))),
      });
    }
    if (done() > targets) study.finish();
  }

  const follow = ({ clientX, clientY }) => {
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(field.getScreenCTM().inverse());
    move(x, y);
  };
  field.addEventListener("pointermove", follow);
  field.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    follow(event);
    select(event.pointerType, event.timeStamp);
  });
  field.addEventListener("keydown", (event) => {
    const [way, step] = [ARROWS[event.key], event.shiftKey ? 4 : 16];
    if (way) move(cursor.x + step * way[0], cursor.y + step * way[1]);
    else if (![" ", "Enter"].includes(event.key)) return;
    else if (!event.repeat) select("keyboard", event.timeStamp);
    event.preventDefault();
    sayWay(cursor, circles[Math.min(done(), targets)]);
  });
  move(cursor.x, cursor.y);
  field.focus();
  report();
});
