// Marks that are laid over the picture of the network.
import { font } from "./dom.js";
import { radiusOf, ring as circle } from "./marks.js";
import { ON_CATEGORY, colours } from "./theme.js";

/** @typedef {import("./network.js").Scene} Scene */

/** @param {Scene} scene @param {number} node @param {string} colour */
export function ring(scene, node, colour) {
  const large = scene.radius > 8;
  circle(scene.pen, scene.x[node], scene.y[node], radiusOf(scene, node) + (large ? 3 : 2.5), colour, large ? 4 : 2);
}

/**
 * Writes at the foot of a node.
 * @param {Scene} scene @param {number} node @param {string} text @param {string} [colour] of the background; without one the tag is quiet
 */
export function tag(scene, node, text, colour) {
  const { pen } = scene;
  Object.assign(pen, { font: font(11, colour ? 600 : 400), textAlign: "center" });
  const width = pen.measureText(text).width + 12;
  const x = Math.min(Math.max(scene.x[node], width / 2 + 1), pen.canvas.clientWidth - width / 2 - 1);
  const y = scene.y[node] + radiusOf(scene, node) + 7;
  pen.beginPath();
  for (const side of [1, -1]) pen.arc(x + side * (width / 2 - 8.5), y, 8.5, (-side * Math.PI) / 2, (side * Math.PI) / 2);
  pen.closePath();
  Object.assign(pen, { fillStyle: colour ?? colours.card, strokeStyle: colour ? colours.card : colours.line, lineWidth: 1 });
  pen.fill();
  pen.stroke();
  pen.fillStyle = !colour ? colours.muted : colour === colours.heard ? ON_CATEGORY : colours.card;
  pen.fillText(text, x, y + 0.5);
}
