/** How an insight looks: its shape is its type, and the darker it is, the older. */

import { svg } from "/static/runtime/dom.js";

/** @import { Insight } from "./collection.js" */
/** @import { Scene } from "./scene.js" */

/** @type {(corners: number, radii: number[], turn?: number) => string} */
function polygon(corners, radii, turn = 0) {
  const points = Array.from({ length: corners }, (_, i) => {
    const [angle, radius] = [(2 * Math.PI * (i + turn)) / corners, radii[i % radii.length]];
    return `${(radius * Math.sin(angle)).toFixed(2)} ${(-radius * Math.cos(angle)).toFixed(2)}`;
  });
  return `M${points.join("L")}Z`;
}

/** Each has a radius of about 1. */
const SHAPES = new Map([
  ["cluster", "M-.92 0a.92.92 0 1 0 1.84 0a.92.92 0 1 0-1.84 0Z"],
  ["outlier", "M0-1.05 1.08.85H-1.08Z"],
  ["rank", polygon(4, [1.14], 0.5)],
  ["correlation", polygon(4, [1.14])],
  ["difference", "M-.38-1h.76v.62H1v.76H.38V1h-.76V.38H-1v-.76h.62Z"],
  ["hypothesis", polygon(10, [1.25, 0.56])],
]);
const MORE_SHAPES = [
  "M0 1.05 1.08-.85H-1.08Z",
  "M-1-.9H1L.25 0 1 .9H-1L-.25 0Z",
  "M-1.1-.5h2.2v1h-2.2Z",
  "M-.5-1.1h1v2.2h-1Z",
  polygon(8, [1.25, 0.5], 1),
  "M-1.05.6a1.05 1.3 0 0 1 2.1 0Z",
  polygon(5, [1.05]),
];

/** After Okabe and Ito. Orange is kept for the selection. */
export const COLORS = ["#f0d500", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#7a4fc9"];
export const SELECTED = "#e07b00";
export const INK = "#1c2330";

/** @type {(scene: Scene, type: string) => string} */
export function shapeOf(scene, type) {
  const { collection, config, memo } = scene;
  const others = memo.of("types", [collection], () => {
    const types = [
      ...config.templates.map((/** @type {{name: string}} */ it) => it.name),
      ...collection.insights.map((it) => it.type),
    ];
    return [...new Set(types)].filter((it) => !SHAPES.has(it));
  });
  return SHAPES.get(type) ?? MORE_SHAPES[Math.max(others.indexOf(type), 0) % MORE_SHAPES.length];
}

/** @param {number} age */
export const shade = (age) => `hsl(215 38% ${Math.round(20 + 50 * age)}%)`;

/** @type {(scene: Scene, insight: Insight) => number[]} The colours of its tracked keywords. */
export function colorsOf({ colors }, insight) {
  if (!colors.size) return [];
  return [...new Set(insight.keywords.flatMap((it) => colors.get(it) ?? []))]
    .map((it) => it % COLORS.length)
    .sort();
}

/** @param {number} color A stroke that points its own way, for those who cannot tell the hues apart. */
export function pointer(color) {
  const [x, y] = [Math.sin((color * Math.PI) / 3), -Math.cos((color * Math.PI) / 3)];
  return `M0 0L${(1.4 * x).toFixed(2)} ${(1.4 * y).toFixed(2)}`;
}

/** @type {(scene: Scene, type: string) => SVGElement} */
export const glyph = (scene, type) =>
  svg(
    "svg",
    { class: "glyph", viewBox: "-1.3 -1.3 2.6 2.6", "aria-hidden": "true" },
    svg("path", { d: shapeOf(scene, type) }),
  );

/** @param {number | undefined} color */
export const swatch = (color) =>
  svg(
    "svg",
    {
      class: color === undefined ? "swatch none" : "swatch",
      viewBox: "-1.5 -1.5 3 3",
      "aria-hidden": "true",
    },
    svg("circle", { r: 1, fill: color === undefined ? "none" : COLORS[color % COLORS.length] }),
    color !== undefined && svg("path", { d: pointer(color) }),
  );
