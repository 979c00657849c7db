// The latest rounds side by side: all actors together, and then lanes for the adversary, the barrier and some nodes.
import { clearCanvas, font } from "./dom.js";
import { counted, duration, whole } from "./format.js";
import { FEW_LANES } from "./lanes.js";
import { colourOf } from "./live.js";
import { colours } from "./theme.js";

/** @typedef {import("./types.js").TimedRound} TimedRound */
/** @typedef {import("./types.js").Lane} Lane */
/** @typedef {import("./lanes.js").Row} Row */
/** @typedef {{label: string, top: number, height: number}} Band */
/** @typedef {{pen: CanvasRenderingContext2D, left: number, width: number, x: (time: number) => number}} Column */

const [LABELS, HEADING, GAP, NARROWEST, TALLEST] = [78, 34, 8, 124, 26];
/** @type {import("./types.js").Activity[]} from the bottom up, so that the rare ones lie on the axis */
const STACKED = ["restarting", "held", "stepping", "delayed", "released"];

/**
 * @param {Row[]} rows @param {number} n @param {number} height
 * @returns {Band[]} four bands, and then the rows'
 */
function layBands(rows, n, height) {
  const bands = [
    { label: `All ${whole(n)}`, weight: n > FEW_LANES ? 4 : 2.5, apart: false },
    { label: "Arrivals", weight: 1.5, apart: false },
    { label: "Adversary", weight: 1, apart: true }, { label: "Barrier", weight: 1, apart: false },
    ...rows.map(({ label, apart }, i) => ({ label, weight: 1, apart: apart || i === 0 })),
  ];
  const gaps = GAP * bands.filter(({ apart }) => apart).length;
  const unit = Math.min(TALLEST, (height - HEADING - gaps) / bands.reduce((sum, { weight }) => sum + weight, 0));
  let bottom = HEADING;
  return bands.map(({ label, weight, apart }) => {
    const top = bottom + (apart ? GAP : 0);
    bottom = top + weight * unit;
    return { label, top, height: weight * unit };
  });
}

/**
 * @param {{rounds: TimedRound[], running?: TimedRound, rows: Row[], n: number, selected: number | null}} timeline
 * @returns {(x: number, y: number) => number | null} finds the node whose lane is at a point
 */
export function drawTimeline({ rounds: past, running, rows, n, selected }) {
  const { pen, width, height } = clearCanvas("timeline");
  const places = Math.max(1, Math.min(6, Math.floor((width - LABELS) / NARROWEST)));
  const rounds = [...past, ...running ? [running] : []].slice(-places);
  const bands = layBands(rows, n, height);
  const [crowd, arrivals, adversary, barrier, ...lanes] = bands;
  bands.forEach((band, i) => drawLabel(pen, band, width, i < 4 ? undefined : rows[i - 4].node, selected));

  const span = (width - LABELS) / places;
  rounds.forEach((round, place) => {
    const [left, inner] = [LABELS + place * span, span - GAP - 2];
    const x = (/** @type {number} */ time) => left + Math.min(time / (round.end_ns || 1), 1) * inner;
    const column = { pen, left, width: inner, x };
    drawHeading(column, round, round === running);
    drawCrowd(column, crowd, arrivals, round, n);
    drawFrame(column, adversary, barrier, round);
    rows.forEach(({ laneIn, node }, i) => drawLane(column, lanes[i], laneIn(round), round, node === undefined));
    if (round === running) return;
    const { top, height } = bands[bands.length - 1];
    pen.fillStyle = colours.ink;
    pen.fillRect(column.x(round.last_arrival_ns) + 1, HEADING, 1.5, top + height - HEADING - 2);
  });
  return (x, y) => {
    const row = rows[lanes.findIndex(({ top, height }) => top <= y && y < top + height)];
    const round = rounds[Math.floor((x - LABELS) / span)];
    return row?.node ?? (round && row?.laneIn(round)?.node) ?? null;
  };
}

/**
 * @param {CanvasRenderingContext2D} pen @param {Band} band @param {number} width @param {number | undefined} node
 * @param {number | null} selected
 */
function drawLabel(pen, { label, top, height }, width, node, selected) {
  const stressed = node === undefined || node === selected;
  if (node === selected) Object.assign(pen, { fillStyle: colours.well }).fillRect(0, top, width, height);
  Object.assign(pen, { textAlign: "left", font: font(Math.min(12, height - 2), stressed ? 600 : 400),
    fillStyle: stressed ? colours.ink : colours.muted });
  pen.fillText(label, 0, top + height / 2, LABELS - GAP);
}

/** @param {Column} column @param {TimedRound} round @param {boolean} running */
function drawHeading({ pen, left, width }, { round, end_ns: end, crashes }, running) {
  Object.assign(pen, { textAlign: "left", font: font(11, 600), fillStyle: colours.ink });
  pen.fillText(`Round ${whole(round)}`, left, 8, width);
  Object.assign(pen, { font: font(11), fillStyle: colours.muted });
  pen.fillText(`${duration(end)}${running ? " so far" : ""}${crashes ? `, ${counted(crashes, "crash", "crashes")}` : ""}`, left, 22, width);
}

/**
 * Whatever has any actor is at least a pixel high, so that one among thousands shows.
 * @param {Column} column @param {Band} all @param {Band} arriving @param {TimedRound} round @param {number} n
 */
function drawCrowd({ pen, left, width }, all, arriving, { crowd }, n) {
  if (!crowd) {
    Object.assign(pen, { font: font(11), fillStyle: colours.muted });
    pen.fillText("not timed", left, all.top + all.height / 2);
    return;
  }
  const [step, room, most] = [width / crowd.arrivals.length, all.height - 4, Math.max(...crowd.arrivals)];
  Object.assign(pen, { fillStyle: colourOf("waiting") }).fillRect(left, all.top, width, room);
  crowd.arrivals.forEach((arrived, i) => {
    const [from, to] = [Math.round(left + i * step), Math.round(left + (i + 1) * step)];
    let floor = all.top + room;
    for (const activity of STACKED) {
      const actors = crowd.busy[activity]?.[i] ?? 0;
      const height = Math.min(actors && Math.max(1, (actors / n) * room), floor - all.top);
      floor -= height;
      Object.assign(pen, { fillStyle: colourOf(activity) }).fillRect(from, floor, to - from, height);
    }
    const height = arrived > 0 ? Math.max(1.5, (arrived / most) * (arriving.height - 3)) : 0;
    pen.fillStyle = colours.energy;
    pen.fillRect(from, arriving.top + arriving.height - height, to - from, height);
  });
  Object.assign(pen, { fillStyle: colours.line }).fillRect(left, arriving.top + arriving.height, width, 1);
}

/**
 * Whatever took any time is at least two pixels wide.
 * @param {Column} column @param {Band} band @param {number} from @param {number} to @param {string} colour
 */
function bar({ pen, x }, { top, height }, from, to, colour, thickness = Math.min(height - 3, 16)) {
  if (to <= from) return;
  pen.fillStyle = colour;
  pen.fillRect(x(from), top + (height - thickness) / 2, Math.max(x(to) - x(from), 2), thickness);
}

/** @param {Column} column @param {Band} adversary @param {Band} barrier @param {TimedRound} round */
function drawFrame(column, adversary, barrier, round) {
  const { released_ns: released, last_arrival_ns: last, end_ns: end } = round;
  bar(column, adversary, 0, end, colours.line, 2);
  bar(column, adversary, released, round.prepared_ns, colours.draining);
  bar(column, adversary, 0, released, colours.brimming);
  bar(column, barrier, released, last, colours.line, 2);
  bar(column, barrier, round.first_arrival_ns, last, colours.drained);
}

/**
 * @param {Column} column @param {Band} band @param {Lane | undefined} lane @param {TimedRound} round
 * @param {boolean} numbered
 */
function drawLane(column, band, lane, { released_ns: released, last_arrival_ns: last }, numbered) {
  if (!lane) return;
  const { pen, x, left } = column;
  bar(column, band, released, last, colourOf("waiting"), 2);
  const busy = lane.parts.map((part, i) => ({ ...part, from: lane.parts[i - 1]?.until_ns ?? released }))
    .filter(({ activity }) => activity !== "waiting");
  for (const { activity, from, until_ns: until } of busy) bar(column, band, from, until, colourOf(activity));
  const [arrived, middle] = [x(busy.at(-1)?.until_ns ?? released), band.top + band.height / 2];
  if (numbered) {
    // The number stands at the end of the lane where it hides no step.
    Object.assign(pen, { font: font(Math.min(10, band.height - 3)), textAlign: "left" });
    const width = pen.measureText(String(lane.node)).width + 4;
    const start = arrived > left + column.width / 2 ? left : x(last) - width;
    Object.assign(pen, { fillStyle: colours.card }).fillRect(start, band.top, width, band.height);
    Object.assign(pen, { fillStyle: colours.ink }).fillText(String(lane.node), start + 2, middle);
  }
  if (lane.crashed) drawCross(pen, Math.min(arrived + 8, x(last) - 7), middle, Math.min(4, band.height / 3));
}

/** @param {CanvasRenderingContext2D} pen @param {number} x @param {number} y @param {number} reach */
function drawCross(pen, x, y, reach) {
  for (const [strokeStyle, lineWidth] of /** @type {const} */ ([[colours.card, 5], [colours.error, 2]])) {
    pen.beginPath();
    for (const side of [-reach, reach]) {
      pen.moveTo(x - reach, y - side);
      pen.lineTo(x + reach, y + side);
    }
    Object.assign(pen, { strokeStyle, lineWidth, lineCap: "round" }).stroke();
  }
  pen.lineCap = "butt";
}
