/** Everything on the screen follows from the state, so a replay looks as the task did. */

import { aim } from "./layout.js";

const part = (id) => document.getElementById(id);
const set = (element, attributes) => Object.entries(attributes).forEach((pair) => element.setAttribute(...pair));
const moveTo = (element, { x, y }, scale = 1) => set(element, { transform: `translate(${x} ${y}) scale(${scale})` });

function fill(parent, count, make) {
  if (parent.children.length !== count) parent.replaceChildren(...Array.from({ length: count }, make));
  return [...parent.children];
}

export function draw({ circles = [], hits = {}, miss }, { targets, reach }) {
  const done = Object.keys(hits).length;
  const target = done <= targets ? circles[done] : undefined;
  const shapes = fill(part("circles"), circles.length, () => document.createElementNS(part("field").namespaceURI, "circle"));
  shapes.forEach((shape, index) => {
    const { x, y, r } = circles[index];
    set(shape, { cx: x, cy: y, r });
    shape.classList.toggle("target", circles[index] === target);
  });
  part("star").classList.toggle("shown", Boolean(target));
  if (target) moveTo(part("star"), target, target.r / 14);
  part("miss").classList.toggle("shown", Boolean(miss));
  if (miss) moveTo(part("miss"), miss);
  fill(part("pips"), targets, () => document.createElement("li")).forEach((pip, index) => pip.classList.toggle("done", index + 1 < done));
  part("status").textContent = done ? `${done - 1} of ${targets}` : "Select the star to begin";

  // At the end the picture shows the way taken and the cursor, which tells the trials apart.
  const ended = done > targets;
  set(part("route"), { points: ended ? Object.values(hits).map(({ x, y }) => `${x},${y}`).join(" ") : "" });
  if (done) drawCursor(circles, hits[done - 1], reach);
}

export function drawCursor(circles, point, reach) {
  const { index, radius } = aim(circles, point, reach);
  set(part("reach"), { cx: point.x, cy: point.y, r: radius });
  moveTo(part("cross"), point);
  part("cross").classList.add("shown");
  [...part("circles").children].forEach((shape, place) => shape.classList.toggle("aimed", place === index));
}

export function pulse({ x, y, r }) {
  if (matchMedia("(prefers-reduced-motion: reduce)").matches) return;
  set(part("pulse"), { cx: x, cy: y, r });
  part("pulse").animate({ opacity: [0.7, 0], scale: [1, 2.2] }, { duration: 350, easing: "ease-out" });
}

/** For someone who cannot see the star. */
export function sayWay(point, target) {
  const [x, y] = [target.x - point.x, target.y - point.y].map(Math.round);
  part("way").textContent = `Star: ${Math.abs(x)} ${x < 0 ? "left" : "right"}, ${Math.abs(y)} ${y < 0 ? "up" : "down"}`;
}
