// The chart of a run: the leader's energy for each estimate, or the protocol's curves over the rounds.
import { clearCanvas, font, setText } from "./dom.js";
import { counted, figure, whole } from "./format.js";
import { showKey } from "./legend.js";
import { disc } from "./marks.js";
import { figureOf } from "./palette.js";
import { colours } from "./theme.js";

/** @typedef {import("./types.js").Frame} Frame */
/** @typedef {{pen: CanvasRenderingContext2D, left: number, width: number, bottom: number, y: (value: number) => number}} Plot */

/** @param {Frame} frame */
export const drawChart = (frame) => (frame.display.curves ? drawCurves(frame, frame.display.curves) : drawTrials(frame));

/** @param {number} highest @returns {number} a round step that reaches it in at most five */
function tickStep(highest) {
  const magnitude = 10 ** Math.floor(Math.log10(Math.max(highest / 4, 1)));
  return magnitude * ([1, 2, 5].find((factor) => factor * magnitude * 5 >= highest) ?? 10);
}

/**
 * Draws the axis of values.
 * @param {number} highest @returns {Plot}
 */
function plot(highest) {
  const { pen, width, height } = clearCanvas("chart");
  const step = tickStep(highest);
  Object.assign(pen, { font: font(11), textAlign: "right" });
  const [left, bottom] = [pen.measureText(whole(highest)).width + 10, height - 22];
  const y = (/** @type {number} */ value) => bottom - (value / highest) * (bottom - 20);
  for (let value = 0; value <= highest; value += step) {
    pen.fillStyle = value ? colours.well : colours.line;
    pen.fillRect(left, Math.round(y(value)), width - left, 1);
    pen.fillStyle = colours.muted;
    pen.fillText(whole(value), left - 6, y(value));
  }
  pen.textAlign = "center";
  return { pen, left, width: width - left - 5, bottom, y };
}

/**
 * Draws a line with a dot at its end, and a gap wherever a point is missing.
 * @param {CanvasRenderingContext2D} pen @param {([number, number] | null)[]} points @param {string} colour
 */
function trace(pen, points, colour) {
  pen.beginPath();
  points.forEach((at, i) => at && (points[i - 1] ? pen.lineTo(...at) : pen.moveTo(...at)));
  Object.assign(pen, { strokeStyle: colour, lineWidth: 2 });
  pen.stroke();
  const end = points.filter(Boolean).at(-1);
  if (end) disc(pen, ...end, 3.5, colour);
}

/** @param {Frame} frame */
function drawTrials(frame) {
  const { trials, leader, phase, elapsed, length, threshold, display } = frame;
  const { low, high } = trials[trials.length - 1];
  const digits = whole(high).length + 3;
  const [who, what] = [display.leaders === 1 ? "The leader" : "Node 0", figureOf(frame, "energy").name.toLowerCase()];
  const title = `${who}'s ${what}: ${figure(leader.energy, digits)}`;
  const others = threshold ? `, with no other node above ${figure(threshold, 2)}` : "";
  showKey("chart-title", [{ text: title, strong: true }]);
  setText("chart-note", display.caption ?? (high ? `It must end in the blue window, ${figure(low, digits)} to ${whole(high)}${others}.` : ""));

  const { pen, left, width, bottom, y } = plot(Math.max(3, leader.energy, ...trials.map((trial) => Math.max(trial.high, trial.curve?.at(-1)?.[1] ?? 0))));
  const shown = trials.slice(-Math.floor(width / (8 * whole(high).length + 3)));
  const column = width / Math.max(shown.length, 4);
  shown.forEach(({ estimate, low, high, curve = [], verdict }, place) => {
    const [start, span] = [left + place * column + 2, column - 4];
    // A window can be far thinner than a pixel, so its top is a bar that the line fits in.
    Object.assign(pen, { fillStyle: colours.halt, globalAlpha: 0.16 });
    pen.fillRect(start, y(high), span + 2, y(low) - y(high));
    pen.globalAlpha = 1;
    if (high) pen.fillRect(start, y(high) - 3, span + 2, 6);

    const live = place === shown.length - 1 && phase === "collection" && length > 0 && !verdict;
    const points = live ? [...curve, [elapsed / length, leader.energy]] : curve;
    trace(pen, points.map(([over, energy]) => [start + over * (span - 3), y(energy)]), colours.energy);

    const stressed = !verdict || verdict.accepted;
    Object.assign(pen, { font: font(11, stressed ? 700 : 400), fillStyle: verdict?.accepted ? colours.halt : stressed ? colours.ink : colours.muted });
    pen.fillText(whole(estimate), start + span / 2, bottom + 13);
    if (verdict) pen.fillText(verdict.accepted ? "✓" : "✗", start + span - 3, y(curve.at(-1)?.[1] ?? 0) - 12);
  });
}

/** @param {Frame} frame @param {string[]} names */
function drawCurves({ points = [], round, display, clock }, names) {
  // The last of several is the goal, and has the colour of nodes that have halted.
  const shades = [colours.energy, colours.informed, colours.link, colours.heard, colours.ink];
  const curves = names.map((name, place) => ({
    name,
    colour: place > 0 && place === names.length - 1 ? colours.halt : shades[place % shades.length],
    values: points.map((row) => row[place + 1]),
  })).filter(({ values }) => values.some((value) => value !== null));
  showKey("chart-title", curves.map(({ name, colour, values }) => {
    const now = values.at(-1) ?? null;
    return { shades: [colour], line: true, strong: true, text: now === null ? name : `${name}: ${figure(now, now < 1000 ? 4 : 3)}` };
  }));
  const earliest = display.leaders === 1 && clock?.earliest;
  const times = [
    clock && `This is ${clock.now}.`, earliest && `The leader cannot have heard from every node before ${earliest}.`,
  ];
  setText("chart-note", [display.caption, ...times].filter(Boolean).join(" "));

  const { pen, left, width, bottom, y } = plot(Math.max(3, ...curves.flatMap(({ values }) => values.map(Number))));
  // A file that has times of its own gives the axis.
  const elapsed = clock?.elapsed?.at(-1) ? clock.elapsed : undefined;
  const places = elapsed ?? points.map(([at]) => at ?? 0);
  const last = elapsed?.at(-1) ?? Math.max(round, 10);
  const x = (/** @type {number} */ at) => left + (at / last) * width;
  for (const { values, colour } of curves) {
    const line = values.flatMap((value, i) => {
      if (value === null) return [null];
      // Hours may pass between two rounds, and nothing changes in them.
      const heights = elapsed ? [values[i - 1] ?? value, value] : [value];
      return heights.map((height) => /** @type {[number, number]} */ ([x(places[i]), y(height)]));
    });
    trace(pen, line, colour);
  }

  const end = elapsed ? `${figure(last)} ${clock?.unit}` : counted(last, "round");
  Object.assign(pen, { fillStyle: colours.muted, textAlign: "center" });
  const [step, room] = [tickStep(last), width - pen.measureText(`${end} ${whole(last)}`).width];
  for (let at = 0; x(at) - left < room; at += step) pen.fillText(whole(at), x(at), bottom + 13);
  pen.textAlign = "right";
  pen.fillText(end, left + width + 4, bottom + 13);
}
