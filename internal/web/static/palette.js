// What colour each node gets in a frame, and the legend that says why.
import { element, fill } from "./dom.js";
import { figure } from "./format.js";
import { FEW } from "./seats.js";
import { CATEGORIES, colours, ramp } from "./theme.js";

/** @typedef {import("./api.js").Frame} Frame */
/**
 * @typedef {object} Palette
 * @property {string[]} shades
 * @property {(node: number) => number} shade an index into those
 * @property {string} title
 * @property {(string | string[])[]} key text, and swatches of one colour or a ramp
 */

const STEPS = 32;

/** @param {Frame} frame @returns {Palette} */
export function paletteFor(frame) {
  const { shows, values } = frame;
  if (shows === "count") {
    const key = [[colours.line], "has heard nothing", [colours.halt], "knows the count"];
    return { shades: [colours.line, colours.halt], shade: (node) => Number(values[node] > 0), title: "Halt", key };
  }
  if (shows === "class") return classPalette(values);
  return shows === "energy" ? energyPalette(values) : heardPalette(frame);
}

/**
 * A class is numbered after its first node.
 * @param {Frame} frame
 */
export const countClasses = ({ values }) => values.filter((first, node) => first === node).length;

/** @param {number[]} values @returns {Map<number, number>} a rank for each class of two or more nodes */
export function sharedClasses(values) {
  const shared = [...new Set(values.filter((first, node) => first !== node))].sort((a, b) => a - b);
  return new Map(shared.map((first, rank) => [first, rank]));
}

/** @param {number[]} values @returns {Palette} */
function classPalette(values) {
  const [ranks, hues] = [sharedClasses(values), CATEGORIES.length];
  const pale = CATEGORIES.map((colour) => ramp([colours.card, colour], 6)[values.length <= FEW ? 1 : 3]);
  const shade = (/** @type {number} */ node) => {
    const rank = ranks.get(values[node]);
    if (rank === undefined) return hues + (node % hues);
    // Ranks use the most hues, but shift with every split, which would make a crowd flash.
    return (values.length <= FEW ? rank : values[node]) % hues;
  };
  return { shades: [...CATEGORIES, ...pale], shade, title: "Class", key: [[CATEGORIES[0]], "shared by nodes that cannot be told apart", [pale[0]], "a class of one"] };
}

/** @param {number[]} values @returns {Palette} */
function energyPalette(values) {
  if (values.length <= FEW) {
    return { shades: [colours.energy], shade: () => 0, title: "Energy", key: [[colours.energy], "a full node holds 1 unit; dots are shares on their way"] };
  }
  // In a crowd that mixes well all hold nearly the same, so the scale is
  // stretched over what there is, less the few that have just met the leader.
  // Its strong end fades as the energy drains.
  const sorted = Float32Array.from(values).subarray(1).sort();
  const high = sorted[sorted.length - 1];
  const low = Math.min(sorted[Math.floor(sorted.length / 100)], high * 0.98);
  const shades = ramp([colours.drained, colours.draining, colours.brimming], STEPS).slice(0, Math.ceil(STEPS * (0.4 + 0.6 * Math.sqrt(high))));
  const part = (/** @type {number} */ value) => (high > low ? Math.max(0, (value - low) / (high - low)) : 0);
  return { shades, shade: (node) => Math.round(part(values[node]) * (shades.length - 1)), title: "Energy", key: [figure(low, 4), shades, figure(high, 4)] };
}

/** @param {Frame} frame @returns {Palette} */
function heardPalette({ values, threshold = 0 }) {
  const most = values.reduce((a, b) => Math.max(a, b));
  const shades = [colours.line, colours.heard, colours["heard-strong"]];
  const key = [[shades[0]], `at most ${figure(threshold, 2)}`, [shades[1]], "more", [shades[2]], "the maximum"];
  return { shades, shade: (node) => (values[node] <= threshold ? 0 : values[node] < most ? 1 : 2), title: "Most energy heard of", key };
}

/** @param {Uint8Array} holders the worker of each node @returns {Palette} */
export const workerPalette = (holders) => ({
  shades: CATEGORIES, shade: (node) => holders[node] % CATEGORIES.length, title: "Worker", key: ["as listed below"],
});

/** @param {Palette} palette */
export function showLegend({ title, key }) {
  const swatch = (/** @type {string[]} */ shades) => {
    const made = element("i");
    made.classList.toggle("ramp", shades.length > 1);
    made.style.background = shades.length > 1 ? `linear-gradient(90deg, ${shades})` : shades[0];
    return made;
  };
  // A swatch and the text after it stay on one line.
  const entry = (/** @type {string | string[]} */ part, /** @type {number} */ i) => {
    if (Array.isArray(part)) return element("span", swatch(part), String(key[i + 1]));
    return Array.isArray(key[i - 1]) ? [] : element("span", part);
  };
  fill("legend", [title, key], () => [element("b", title), ...key.flatMap(entry)]);
}
