// The picture of a history tree. A class is a bar as wide as it has nodes, under its
// parent's. So no two lines of descent cross, and a bar never moves sideways.
import { font } from "./dom.js";
import { inkOn } from "./marks.js";
import { colours } from "./theme.js";

/** @typedef {import("./types.js").Tree} Tree */
/**
 * @typedef {object} Scene
 * @property {CanvasRenderingContext2D} pen
 * @property {Tree} tree
 * @property {Grid} grid
 * @property {Set<number>[]} seen the places in the viewer's view, by level
 * @property {number} viewer a node; only the leader's view has the proof
 * @property {import("./tree.js").Spot | null} chosen
 */

const BAR = 18;
/** The margins for the number of a level, and for its sum. */
const [LEFT, RIGHT] = [24, 72];
const [LEAST_COLUMN, LEAST_ROW, MOST_ROW] = [15, 38, 60];

/** A Grid has a column for each node and a row for each level. It fills its frame, or else exceeds it. */
export class Grid {
  #column;
  #row;
  /** @type {number[][]} the first column of each class */ #starts;

  /** @param {Tree} tree @param {number} nodes @param {number} width @param {number} height of the frame */
  constructor(tree, nodes, width, height) {
    this.tree = tree;
    this.#column = Math.max(LEAST_COLUMN, (width - LEFT - RIGHT) / nodes);
    this.#row = Math.max(LEAST_ROW, Math.min(MOST_ROW, Math.floor(height / tree.levels.length)));
    this.width = Math.round(LEFT + nodes * this.#column + RIGHT);
    this.height = Math.max(height, this.y(tree.levels.length - 1) + BAR);
    this.#starts = tree.levels.map((level) => {
      let end = 0;
      return level.map(({ nodes }) => (end += nodes.length) - nodes.length);
    });
  }

  /** @param {number} level @param {number} place @returns {number} the middle of a bar */
  x = (level, place) => LEFT + this.#starts[level][place] * this.#column + this.span(level, place) / 2;
  /** @param {number} level */
  y = (level) => BAR + level * this.#row;
  /** @param {number} level @param {number} place */
  span = (level, place) => this.tree.levels[level][place].nodes.length * this.#column;
  /** @param {number} y */
  levelAt = (y) => Math.round((y - BAR) / this.#row);

  /** @param {number} x @param {number} y @returns {import("./tree.js").Spot | null} */
  spotAt(x, y) {
    const level = this.levelAt(y);
    const place = this.tree.levels[level]?.findIndex((_, at) => Math.abs(x - this.x(level, at)) <= this.span(level, at) / 2) ?? -1;
    return place < 0 ? null : { level, place };
  }
}

/** @param {Tree} tree @param {boolean} withProof @returns {import("./legend.js").Entry[]} */
export function treeKey({ levels }, withProof) {
  const proofs = withProof ? levels.flat().flatMap(({ proof }) => proof ?? []) : [];
  return [
    { shades: [colours.drained], text: "seen" },
    { shades: [colours.card], text: "not seen" },
    ...(withProof ? [{ shades: [colours.energy], text: "size proved" }] : []),
    ...(proofs.some(({ informed }) => informed) ? [{ shades: [colours.informed], text: "informed" }] : []),
    { shades: [colours.ink], line: true, text: "parent" },
    { shades: [colours.heard], line: true, text: "heard" },
    ...(withProof ? [{ shades: [colours.energy], line: true, text: "proof step" }] : []),
  ];
}

/**
 * Draws the levels between two heights.
 * @param {Scene} scene @param {number} top @param {number} bottom
 */
export function drawTree(scene, top, bottom) {
  const { tree: { levels }, grid } = scene;
  const shown = [...levels.keys()].slice(Math.max(0, grid.levelAt(top) - 1), grid.levelAt(bottom) + 2);
  for (const level of shown) drawMargins(scene, level);
  for (const level of shown.filter(Boolean)) levels[level].forEach((_, place) => drawEdges(scene, level, place));
  for (const level of shown) levels[level].forEach((_, place) => drawBar(scene, level, place));
  if (scene.chosen) drawChosen(scene, scene.chosen.level, scene.chosen.place);
}

/** @param {Scene} scene @param {number} level @param {number} place */
const proofOf = ({ tree, viewer }, level, place) => (viewer ? undefined : tree.levels[level][place].proof);

/** @param {Scene} scene @param {number} level */
function drawMargins(scene, level) {
  const { pen, tree, grid, viewer } = scene;
  const [y, whole] = [grid.y(level), level === tree.total && !viewer];
  if (whole) {
    Object.assign(pen, { fillStyle: colours.halt, globalAlpha: 0.2 }).fillRect(0, y - BAR / 2 - 5, grid.width, BAR + 10);
    pen.globalAlpha = 1;
  }
  const sum = (/** @type {"sized" | "informed"} */ fact) => tree.levels[level].reduce((nodes, _, place) => {
    const proof = proofOf(scene, level, place);
    return nodes + (proof?.[fact] ? proof.least : 0);
  }, 0);
  const [sized, informed] = [sum("sized"), sum("informed")];
  Object.assign(pen, { font: font(11, whole ? 700 : 400), fillStyle: whole ? colours.ink : colours.muted, textAlign: "right" });
  pen.fillText(String(level), LEFT - 6, y);
  pen.textAlign = "left";
  pen.fillText(whole ? `n = ${sized}` : sized ? `${sized} proved` : informed ? `${informed} informed` : "", grid.width - RIGHT + 5, y, RIGHT - 6);
  pen.textAlign = "center";
}

/**
 * What was heard runs beside the middle of a bar, so that it does not hide the line to the parent.
 * @param {Grid} grid @param {number} level @param {number} sender @param {number} hearer @returns {number[]} from x and y to x and y
 */
const hearing = (grid, level, sender, hearer) => [grid.x(level - 1, sender) + 3, grid.y(level - 1) + BAR / 2, grid.x(level, hearer) + 3, grid.y(level) - BAR / 2];

/** @param {CanvasRenderingContext2D} pen @param {number[]} ends @param {string} colour @param {number} width @param {number} opacity */
function line(pen, [fromX, fromY, toX, toY], colour, width, opacity) {
  Object.assign(pen, { strokeStyle: colour, lineWidth: width, globalAlpha: opacity });
  pen.beginPath();
  pen.moveTo(fromX, fromY);
  pen.lineTo(toX, toY);
  pen.stroke();
  pen.globalAlpha = 1;
}

/**
 * Draws the edges that lead into a class from above.
 * @param {Scene} scene @param {number} level @param {number} place
 */
function drawEdges(scene, level, place) {
  const { pen, tree, grid, seen, chosen } = scene;
  const [{ parent, heard }, witness, x] = [tree.levels[level][place], proofOf(scene, level, place)?.witness, grid.x(level, place)];
  const opacity = (seen[level].has(place) ? 1 : 0.3) * (chosen ? 0.45 : 1);
  for (const sender of new Set(heard)) {
    const proves = sender === witness && sender !== parent;
    line(pen, hearing(grid, level, sender, place), proves ? colours.energy : colours.heard, proves ? 2 : 1, opacity * (proves ? 1 : 0.45));
  }
  line(pen, [x, grid.y(level - 1) + BAR / 2, x, grid.y(level) - BAR / 2], witness === parent ? colours.energy : colours.ink, witness === parent ? 2.5 : 1.3, opacity);
}

/** @param {Scene} scene @param {number} level @param {number} place @param {number} [grown] */
function outline({ pen, grid }, level, place, grown = 0) {
  const width = grid.span(level, place) - 3 + 2 * grown;
  const [x, y] = [grid.x(level, place), grid.y(level)];
  const [left, right, top, bottom, radius] = [x - width / 2, x + width / 2, y - BAR / 2 - grown, y + BAR / 2 + grown, 5 + grown];
  pen.beginPath();
  pen.moveTo(x, top);
  pen.arcTo(right, top, right, y, radius);
  pen.arcTo(right, bottom, x, bottom, radius);
  pen.arcTo(left, bottom, left, y, radius);
  pen.arcTo(left, top, x, top, radius);
  pen.closePath();
}

/** @param {Scene} scene @param {number} level @param {number} place */
function drawBar(scene, level, place) {
  const { pen, tree, grid, viewer } = scene;
  const [proof, seen, own] = [proofOf(scene, level, place), scene.seen[level].has(place), tree.levels[level][place].nodes.includes(viewer)];
  const shade = !seen ? colours.card : proof?.sized ? colours.energy : proof?.informed ? colours.informed : colours.drained;
  outline(scene, level, place);
  Object.assign(pen, { fillStyle: shade, strokeStyle: own ? colours.ink : colours.link, lineWidth: own ? 1.5 : 1 }).fill();
  pen.setLineDash(seen ? [] : [2, 3]);
  if (own || !seen) pen.stroke();
  pen.setLineDash([]);
  const label = proof?.sized ? String(proof.least) : own && !viewer ? "★" : proof ? `≥${proof.least}` : "";
  Object.assign(pen, { font: font(11, proof?.sized ? 700 : 400), fillStyle: inkOn(shade) });
  pen.fillText(label, grid.x(level, place), grid.y(level) + 0.5, grid.span(level, place) - 4);
}

/**
 * Stresses whom a class heard, who heard it, and the class that its size follows from.
 * @param {Scene} scene @param {number} level @param {number} place
 */
function drawChosen(scene, level, place) {
  const { pen, tree: { levels }, grid } = scene;
  const edges = [
    ...[...new Set(levels[level][place].heard)].map((sender) => [level, sender, place]),
    ...(levels[level + 1] ?? []).flatMap(({ heard }, hearer) => (heard?.includes(place) ? [[level + 1, place, hearer]] : [])),
  ];
  for (const [at, sender, hearer] of edges) line(pen, hearing(grid, at, sender, hearer), colours["heard-strong"], 1.8, scene.seen[at].has(hearer) ? 1 : 0.4);
  for (const [at, sender, hearer] of edges) {
    const times = levels[at][hearer].heard?.filter((other) => other === sender).length ?? 0;
    if (times < 2) continue;
    const [fromX, fromY, toX, toY] = hearing(grid, at, sender, hearer);
    const [x, y] = [(fromX + toX) / 2, (fromY + toY) / 2];
    Object.assign(pen, { font: font(11, 700), strokeStyle: colours.card, lineWidth: 4, fillStyle: colours["heard-strong"] });
    pen.strokeText(`×${times}`, x, y);
    pen.fillText(`×${times}`, x, y);
  }
  const witness = proofOf(scene, level, place)?.witness;
  if (witness !== undefined) {
    outline(scene, level - 1, witness, 2.5);
    Object.assign(pen, { strokeStyle: colours.brimming, lineWidth: 2 }).stroke();
  }
  outline(scene, level, place, 2.5);
  Object.assign(pen, { strokeStyle: colours.halt, lineWidth: 3 }).stroke();
}
