// The picture of a large network: a dot for each node, and the links that fit.
import { bundles } from "./bundles.js";
import { counted, whole } from "./format.js";
import { leaderBadge, link, radiusOf, ring } from "./marks.js";
import { colours } from "./theme.js";

/** @typedef {import("./network.js").Scene} Scene */

/** The part of the canvas that links may cover. More would be a slow, grey blur. */
const INK = 0.13;
/** A node's own links stand out, unless it has more than this many. */
const MOST_STRESSED = 24;
/** A smaller dot is drawn as a square, which looks the same and is much quicker. */
const LEAST_ROUND = 1.2;

/** @param {Scene} scene @param {number} area of the canvas @returns {string} a caption */
export function drawCrowd(scene, area) {
  const { pen, x, y, selected } = scene;
  const [drawn, all] = [drawLinks(scene, area), scene.frame.links.length / 2];
  drawNodes(scene);
  // More stars would hide the crowd.
  const { leaders } = scene.frame.display;
  const starred = Math.min(leaders, MOST_STRESSED);
  for (let node = 0; node < starred; node++) {
    stressLinks(scene, node);
    leaderBadge(pen, x[node], y[node], radiusOf(scene, node));
  }
  if (selected !== null) {
    stressLinks(scene, selected);
    ring(pen, x[selected], y[selected], (selected < starred ? radiusOf(scene, selected) : scene.radius) + 4,
      colours.ink, 2.5);
  }
  const some = (/** @type {number} */ part, /** @type {number} */ total) => (part < total ? `${whole(part)} of ` : "");
  const stars = starred < leaders ? `, ${some(starred, leaders)}${whole(leaders)} leaders starred` : "";
  const arrows = scene.directed ? "; choose a node for its arrows" : "";
  return `${counted(x.length, "node")}, ${some(drawn, all)}${counted(all, "link")} drawn${stars}${arrows}`;
}

/** @param {Scene} scene @param {number} area @returns {number} how many were drawn */
function drawLinks(scene, area) {
  const { pen, x, y, frame: { links } } = scene;
  let length = 0;
  for (let i = 0; i < links.length; i += 2) length += Math.hypot(x[links[i]] - x[links[i + 1]], y[links[i]] - y[links[i + 1]]);
  const every = Math.max(1, Math.floor(length / (area * INK)));
  Object.assign(pen, { strokeStyle: colours.link, lineWidth: 1 / Math.min(pen.getTransform().a, 2), globalAlpha: every > 1 ? 0.25 : 0.55 });
  pen.beginPath();
  for (let i = 0; i < links.length; i += 2 * every) {
    pen.moveTo(x[links[i]], y[links[i]]);
    pen.lineTo(x[links[i + 1]], y[links[i + 1]]);
  }
  pen.stroke();
  pen.globalAlpha = 1;
  return Math.ceil(links.length / 2 / every);
}

/** @param {Scene} scene */
function drawNodes({ pen, x, y, radius, palette }) {
  const groups = palette.shades.map(() => /** @type {number[]} */ ([]));
  for (let node = 0; node < x.length; node++) groups[palette.shade(node)].push(node);
  groups.forEach((nodes, shade) => {
    pen.fillStyle = palette.shades[shade];
    for (const node of nodes) {
      if (radius < LEAST_ROUND) {
        pen.fillRect(x[node] - radius, y[node] - radius, 2 * radius, 2 * radius);
        continue;
      }
      pen.beginPath();
      pen.arc(x[node], y[node], radius, 0, 2 * Math.PI);
      pen.fill();
    }
  });
}

/** @param {Scene} scene @param {number} node */
function stressLinks(scene, node) {
  const { links } = scene.frame;
  const own = bundles(links.filter((end, i) => end === node || links[i ^ 1] === node), scene.directed);
  if (own.size > MOST_STRESSED) return;
  for (const { from, to, times } of own.values()) {
    const other = from === node ? to : from;
    ring(scene.pen, scene.x[other], scene.y[other], scene.radius + 0.5, colours.ink, 1.3);
    link(scene, from, to, times);
  }
}
