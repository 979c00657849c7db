// The latest rounds side by side, with a lane for the adversary, the barrier and each timed node.
import { clearCanvas, font } from "./dom.js";
import { duration, whole } from "./format.js";
import { activityOf, colourOf, hasCrashed } from "./live.js";
import { colours } from "./theme.js";

/** @typedef {import("./api.js").TimedRound} TimedRound */
/** @typedef {import("./api.js").Lane} Lane */
/** @typedef {{label: string, top: number, height: number, node?: number}} Row */
/** @typedef {{pen: CanvasRenderingContext2D, left: number, x: (time: number) => number}} Column */

const [LABELS, HEADING, GAP, NARROWEST] = [78, 34, 8, 104];
/** Up to this many nodes, the server times them all. */
const ALL_TIMED = 24;
const SLOWEST = ["Last", "2nd last", "3rd last"];

/**
 * The round under way, as far as the activity samples tell. They are samples, so a change is placed where it was first seen.
 * @param {import("./live.js").Live} live @param {number[]} timed @param {number} n @returns {TimedRound}
 */
function roundSoFar({ activity, samples, elapsed, missing }, timed, n) {
  const laneOf = (/** @type {number} */ node) => ({
    node,
    crashed: hasCrashed(samples[samples.length - 1].nodes, node),
    parts: samples.map(({ nodes }, i) => ({ activity: activityOf(nodes, node), until_ns: samples[i + 1]?.elapsed ?? elapsed }))
      .filter(({ activity }, i, parts) => activity !== parts[i + 1]?.activity),
  });
  const nodes = samples[0].nodes ? timed.map(laneOf) : [];
  // Once so few are missing, they are sure to be the last.
  const slowest = timed.length < n && missing.length && missing.length <= SLOWEST.length ? missing.map(laneOf) : undefined;
  const first = samples.find(({ nodes }) => /w/i.test(nodes))?.elapsed ?? elapsed;
  return { round: activity.round ?? 0, released_ns: 0, prepared_ns: 0, first_arrival_ns: first, last_arrival_ns: elapsed, end_ns: elapsed, nodes, slowest };
}

/** @param {number[]} timed @param {number} slowest how many lanes they get @param {number} height @returns {Row[]} */
function layRows(timed, slowest, height) {
  const lanes = [
    { label: "Adversary" }, { label: "Barrier" },
    ...timed.map((node) => ({ label: `Node ${whole(node)}`, node })),
    ...SLOWEST.slice(0, slowest).map((label) => ({ label })),
  ];
  const each = Math.min(34, (height - HEADING - 2 * GAP) / lanes.length);
  const gaps = (/** @type {number} */ i) => Number(i >= 2) + Number(i >= 2 + timed.length);
  return lanes.map((lane, i) => ({ ...lane, top: HEADING + i * each + gaps(i) * GAP, height: each }));
}

/**
 * @param {TimedRound[]} past @param {import("./live.js").Live} live @param {number} n @param {number | null} selected
 * @returns {Row[]} where the lanes are
 */
export function drawTimeline(past, live, n, selected) {
  const { pen, width, height } = clearCanvas("timeline");
  const timed = past[0]?.nodes.map(({ node }) => node) ?? (n <= ALL_TIMED ? [...Array(n).keys()] : []);
  const running = live.underWay && live.samples.length ? [roundSoFar(live, timed, n)] : [];
  const places = Math.max(1, Math.min(6, Math.floor((width - LABELS) / NARROWEST)));
  const rounds = [...past, ...running].slice(-places);
  const rows = layRows(timed, rounds.some(({ slowest }) => slowest) ? SLOWEST.length : 0, height);
  drawLabels(pen, rows, width, selected);

  const span = (width - LABELS) / places;
  rounds.forEach((round, place) => {
    const left = LABELS + place * span;
    const column = { pen, left, x: (/** @type {number} */ time) => left + Math.min(time / (round.end_ns || 1), 1) * (span - GAP - 2) };
    const open = round !== running[0];
    Object.assign(pen, { textAlign: "left", font: font(11, 600), fillStyle: colours.ink });
    pen.fillText(`Round ${whole(round.round)}`, left, 8, span - GAP);
    Object.assign(pen, { font: font(11), fillStyle: colours.muted });
    pen.fillText(duration(round.end_ns) + (open ? "" : " so far"), left, 22, span - GAP);
    drawRound(column, round, rows, timed.length, open);
  });
  return rows;
}

/** @param {CanvasRenderingContext2D} pen @param {Row[]} rows @param {number} width @param {number | null} selected */
function drawLabels(pen, rows, width, selected) {
  for (const { label, top, height, node } of rows) {
    const stressed = node === undefined || node === selected;
    if (node === selected) {
      pen.fillStyle = colours.well;
      pen.fillRect(0, top, width, height);
    }
    Object.assign(pen, { textAlign: "left", font: font(Math.min(12, height - 2), stressed ? 600 : 400), fillStyle: stressed ? colours.ink : colours.muted });
    pen.fillText(label, 0, top + height / 2, LABELS - GAP);
  }
}

/**
 * Whatever took any time is at least a pixel wide.
 * @param {Column} column @param {Row} row @param {number} from @param {number} to @param {string} colour
 */
function bar({ pen, x }, { top, height }, from, to, colour, thickness = Math.min(height - 3, 16)) {
  if (to <= from) return;
  pen.fillStyle = colour;
  pen.fillRect(x(from), top + (height - thickness) / 2, Math.max(x(to) - x(from), 2), thickness);
}

/** @param {Column} column @param {TimedRound} round @param {Row[]} rows @param {number} timed @param {boolean} open */
function drawRound(column, round, rows, timed, open) {
  const [adversary, barrier] = rows;
  const { released_ns: released, last_arrival_ns: last, end_ns: end } = round;
  bar(column, adversary, 0, end, colours.line, 2);
  bar(column, adversary, released, round.prepared_ns, colours.draining);
  bar(column, adversary, 0, released, colours.brimming);
  bar(column, barrier, released, last, colours.line, 2);
  bar(column, barrier, round.first_arrival_ns, last, colours.drained);

  round.nodes.forEach((lane, i) => drawLane(column, rows[2 + i], lane, round));
  round.slowest?.forEach((lane, i) => {
    const row = rows[2 + timed + i];
    drawLane(column, row, lane, round);
    const { pen, left } = column;
    Object.assign(pen, { font: font(Math.min(10, row.height - 3)), textAlign: "left", fillStyle: colours.card });
    pen.fillRect(left, row.top, pen.measureText(whole(lane.node)).width + 4, row.height);
    pen.fillStyle = colours.ink;
    pen.fillText(whole(lane.node), left, row.top + row.height / 2);
  });
  if (!open) return;
  const bottom = rows[rows.length - 1];
  column.pen.fillStyle = colours.ink;
  column.pen.fillRect(column.x(last) + 1, barrier.top + 2, 1.5, bottom.top + bottom.height - barrier.top - 4);
}

/** @param {Column} column @param {Row} row @param {Lane} lane @param {TimedRound} round */
function drawLane(column, row, { parts, crashed }, { released_ns: released, last_arrival_ns: last }) {
  bar(column, row, released, last, colourOf("waiting"), 2);
  const busy = parts.map((part, i) => ({ ...part, from: parts[i - 1]?.until_ns ?? released })).filter(({ activity }) => activity !== "waiting");
  for (const { activity, from, until_ns: until } of busy) bar(column, row, from, until, colourOf(activity));
  if (!crashed) return;
  const { pen, x } = column;
  const [at, middle, reach] = [Math.min(x(busy.at(-1)?.until_ns ?? released) + 8, x(last) - 7), row.top + row.height / 2, Math.min(4, row.height / 3)];
  for (const [strokeStyle, lineWidth] of /** @type {const} */ ([[colours.card, 5], [colours.error, 2]])) {
    pen.beginPath();
    for (const side of [-reach, reach]) {
      pen.moveTo(at - reach, middle - side);
      pen.lineTo(at + reach, middle + side);
    }
    Object.assign(pen, { strokeStyle, lineWidth, lineCap: "round" }).stroke();
  }
  pen.lineCap = "butt";
}
