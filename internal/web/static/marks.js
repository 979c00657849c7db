// The shapes that both pictures of the network use.
import { font } from "./dom.js";
import { ON_CATEGORY, colours } from "./theme.js";

/** @param {string} shade as rgb() @returns {string} a colour for text on it */
export function inkOn(shade) {
  const [red, green, blue] = (shade.match(/[\d.]+/g) ?? []).map(Number);
  return 0.3 * red + 0.59 * green + 0.11 * blue > 105 ? ON_CATEGORY : "#fff";
}

/** @param {CanvasRenderingContext2D} pen @param {number} x @param {number} y @param {number} radius @param {string} colour */
export function disc(pen, x, y, radius, colour) {
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  pen.fillStyle = colour;
  pen.fill();
}

/** @param {CanvasRenderingContext2D} pen @param {number} x @param {number} y @param {number} radius @param {string} colour @param {number} width */
export function ring(pen, x, y, radius, colour, width) {
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  Object.assign(pen, { strokeStyle: colour, lineWidth: width });
  pen.stroke();
}

/** @param {CanvasRenderingContext2D} pen @param {number} x @param {number} y @param {number} radius */
export function leaderBadge(pen, x, y, radius) {
  disc(pen, x, y, radius + 2, colours.card);
  disc(pen, x, y, radius, colours.ink);
  pen.beginPath();
  for (let corner = 0; corner < 10; corner++) {
    const [reach, angle] = [radius * (corner % 2 ? 0.3 : 0.72), (corner * Math.PI) / 5];
    pen.lineTo(x + reach * Math.sin(angle), y - reach * Math.cos(angle));
  }
  pen.fillStyle = colours.card;
  pen.fill();
}

/**
 * The control point of a link's curve. Within a circle of nodes, a link that
 * skips some of them bows inwards.
 * @param {import("./network.js").Scene} scene @param {number} u @param {number} v
 * @returns {[x: number, y: number]}
 */
function bend({ x, y, centre }, u, v) {
  const [midX, midY] = [(x[u] + x[v]) / 2, (y[u] + y[v]) / 2];
  if (!centre) return [midX, midY];
  const spacing = (2 * Math.PI * Math.hypot(x[u] - centre.x, y[u] - centre.y)) / x.length;
  const pull = 0.5 * Math.min(1, Math.max(0, (Math.hypot(x[u] - x[v], y[u] - y[v]) / spacing - 1.3) * 3));
  return [midX + (centre.x - midX) * pull, midY + (centre.y - midY) * pull];
}

/** @param {import("./network.js").Scene} scene @param {number} node */
export const leads = ({ frame }, node) => node < frame.display.leaders;

/**
 * A leader is drawn larger.
 * @param {import("./network.js").Scene} scene @param {number} node
 */
export const radiusOf = (scene, node) => (leads(scene, node) ? Math.max(11, scene.radius * 1.3) : scene.radius);

/**
 * @param {import("./network.js").Scene} scene @param {number} u @param {number} v
 * @param {number} part of the way from u to v
 * @returns {[x: number, y: number]} a point of their link
 */
export function along(scene, u, v, part) {
  const [{ x, y }, [bendX, bendY]] = [scene, bend(scene, u, v)];
  const [before, between, after] = [(1 - part) ** 2, 2 * part * (1 - part), part ** 2];
  return [before * x[u] + between * bendX + after * x[v], before * y[u] + between * bendY + after * y[v]];
}

/**
 * Draws a link in the pen's colour: with a head if it is an arc, and with their number if there are several.
 * @param {import("./network.js").Scene} scene @param {number} u @param {number} v @param {number} [times]
 */
export function link(scene, u, v, times = 1) {
  const { pen, x, y } = scene;
  const radius = radiusOf(scene, v);
  pen.beginPath();
  if (u === v) {
    pen.arc(x[u] + radius * 0.9, y[u] - radius * 0.6, radius * 0.55, 0, 2 * Math.PI);
    pen.stroke();
    return multiplicity(pen, x[u] + radius * 1.45, y[u] - radius, times);
  }
  pen.moveTo(x[u], y[u]);
  pen.quadraticCurveTo(...bend(scene, u, v), x[v], y[v]);
  pen.stroke();
  if (scene.directed) arrowhead(scene, u, v, radius);
  // The arcs there and back share a curve, so each has its number near its head.
  multiplicity(pen, ...along(scene, u, v, scene.directed ? 0.64 : 0.5), times);
}

/** @param {import("./network.js").Scene} scene @param {number} u @param {number} v @param {number} radius of v */
function arrowhead(scene, u, v, radius) {
  const { pen, x, y } = scene;
  let part = 1;
  const distance = (/** @type {number[]} */ [px, py]) => Math.hypot(px - x[v], py - y[v]);
  while (part > 0.5 && distance(along(scene, u, v, part)) < radius + 1) part -= 0.005;
  const [[tipX, tipY], [backX, backY]] = [along(scene, u, v, part), along(scene, u, v, part - 0.02)];
  const [angle, length] = [Math.atan2(backY - tipY, backX - tipX), Math.min(13, 7 + radius / 4)];
  pen.beginPath();
  pen.moveTo(tipX, tipY);
  for (const side of [-0.4, 0.4]) {
    pen.lineTo(tipX + length * Math.cos(angle + side), tipY + length * Math.sin(angle + side));
  }
  Object.assign(pen, { fillStyle: pen.strokeStyle }).fill();
}

/** @param {CanvasRenderingContext2D} pen @param {number} x @param {number} y @param {number} times */
function multiplicity(pen, x, y, times) {
  if (times < 2) return;
  pen.save();
  Object.assign(pen, { font: font(12, 700), strokeStyle: colours.card, lineWidth: 5, fillStyle: colours.ink });
  pen.strokeText(`×${times}`, x, y);
  pen.fillText(`×${times}`, x, y);
  pen.restore();
}
