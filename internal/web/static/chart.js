// The chart of the leader's progress: energy for each estimate, or classes for each round.
import { clearCanvas, font, setText } from "./dom.js";
import { counted, figure, whole } from "./format.js";
import { disc } from "./marks.js";
import { countClasses } from "./palette.js";
import { colours } from "./theme.js";

/** @typedef {import("./api.js").Frame} Frame */
/** @typedef {{pen: CanvasRenderingContext2D, left: number, width: number, bottom: number, y: (value: number) => number}} Plot */

const MOST_POINTS = 400;

/**
 * Draws the axis of values.
 * @param {number} highest @returns {Plot}
 */
function plot(highest) {
  const { pen, width, height } = clearCanvas("chart");
  const magnitude = 10 ** Math.floor(Math.log10(Math.max(highest / 4, 1)));
  const step = magnitude * ([1, 2, 5].find((factor) => factor * magnitude * 5 >= highest) ?? 10);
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
 * Draws a line with a dot at its end.
 * @param {CanvasRenderingContext2D} pen @param {[number, number][]} points @param {string} colour
 */
function trace(pen, points, colour) {
  pen.beginPath();
  for (const [x, y] of points) pen.lineTo(x, y);
  Object.assign(pen, { strokeStyle: colour, lineWidth: 2 });
  pen.stroke();
  for (const [x, y] of points.slice(-1)) disc(pen, x, y, 3.5, colour);
}

/** @param {Frame} frame */
export function drawEnergyChart({ trials, leader, phase, elapsed, length, threshold = 0 }) {
  const { low, high } = trials[trials.length - 1];
  const digits = whole(high).length + 3;
  setText("chart-title", `The leader's energy: ${figure(leader.energy, digits)}`);
  setText("chart-note", `It must end in the blue window, ${figure(low, digits)} to ${whole(high)}, with no other node above ${figure(threshold, 2)}.`);

  const { pen, left, width, bottom, y } = plot(Math.max(3, leader.energy, ...trials.map((trial) => Math.max(trial.high, trial.curve?.at(-1)?.[1] ?? 0))));
  const shown = trials.slice(-Math.floor(width / (8 * whole(high).length + 3)));
  const column = width / Math.max(shown.length, 4);
  shown.forEach(({ estimate, low, high, curve = [], verdict }, place) => {
    const [start, span] = [left + place * column + 2, column - 4];
    // A window can be far thinner than a pixel, so its top is a bar that the line fits in.
    Object.assign(pen, { fillStyle: colours.halt, globalAlpha: 0.16 });
    pen.fillRect(start, y(high), span + 2, y(low) - y(high));
    pen.globalAlpha = 1;
    pen.fillRect(start, y(high) - 3, span + 2, 6);

    const live = place === shown.length - 1 && phase === "collection" && !verdict;
    const points = live ? [...curve, [elapsed / length, leader.energy]] : curve;
    trace(pen, points.map(([over, energy]) => [start + over * (span - 3), y(energy)]), colours.energy);

    const stressed = !verdict || verdict.accepted;
    Object.assign(pen, { font: font(11, stressed ? 700 : 400), fillStyle: verdict?.accepted ? colours.halt : stressed ? colours.ink : colours.muted });
    pen.fillText(whole(estimate), start + span / 2, bottom + 13);
    if (verdict) pen.fillText(verdict.accepted ? "✓" : "✗", start + span - 3, y(curve.at(-1)?.[1] ?? 0) - 12);
  });
}

/** A ClassChart follows a history protocol through the frames that the page gets. */
export class ClassChart {
  /** @type {{round: number, classes: number, estimate: number}[]} */
  #points = [];

  /** @param {Frame} frame */
  draw(frame) {
    const { round, estimate } = frame;
    const latest = this.#points.at(-1);
    const classes = frame.shows === "class" ? countClasses(frame) : latest?.classes ?? 0;
    if (this.#points.length > MOST_POINTS) this.#points = this.#points.filter((_, i) => i % 2 === 0);
    if (round !== latest?.round) this.#points.push({ round, classes, estimate });
    setText("chart-title", `Classes: ${classes ? whole(classes) : "–"}`);
    setText("chart-note", "No node can see when the classes (orange) have stopped splitting. The estimate (blue) rises every other round until the history proves it.");

    const { pen, left, width, bottom, y } = plot(Math.max(3, classes, estimate));
    const x = (/** @type {number} */ at) => left + (at / Math.max(round, 10)) * width;
    trace(pen, this.#points.filter((point) => point.classes).map((point) => [x(point.round), y(point.classes)]), colours.energy);
    trace(pen, this.#points.map((point) => [x(point.round), y(point.estimate)]), colours.halt);
    Object.assign(pen, { fillStyle: colours.muted, textAlign: "right" });
    pen.fillText(counted(Math.max(round, 10), "round"), left + width, bottom + 13);
  }
}
