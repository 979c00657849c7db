// What colour each node gets in a frame, and the legend that says why.
import { capitalised, figure, whole } from "./format.js";
import { showKey } from "./legend.js";
import { FEW } from "./seats.js";
import { CATEGORIES, colours, ramp } from "./theme.js";

/** @typedef {import("./types.js").Frame} Frame */
/**
 * @typedef {object} Palette
 * @property {string[]} shades
 * @property {(node: number) => number} shade an index into those
 * @property {string} title
 * @property {(string | string[])[]} key text, and swatches of one colour or a ramp
 */

const STEPS = 32;

/** The digits of a frame's stages. */
export const [UNAWARE, PROVED, INFORMED, HALTED] = [0, 1, 2, 3];

/** @param {Frame} frame @param {number} node */
export const stageOf = ({ stages }, node) => (stages ? stages.charCodeAt(node) - 48 : UNAWARE);

/**
 * @param {Frame} frame @param {import("./types.js").Field} field
 * @returns {import("./types.js").Figure} what the protocol calls it
 */
export const figureOf = ({ display }, field) => display.figures.find((known) => known.field === field) ?? { field, name: capitalised(field) };

/** @type {Record<import("./types.js").Field, (frame: Frame, legend?: string) => Omit<Palette, "title">>} */
const PALETTES = { energy: energyPalette, heard: heardPalette, estimate: estimatePalette, class: classPalette, count: stagePalette };

/** @param {Frame} frame @returns {Palette} */
export function paletteFor(frame) {
  const { name, legend } = figureOf(frame, frame.shows);
  return { title: name, ...PALETTES[frame.shows](frame, legend) };
}

/** @param {Frame} frame */
function stagePalette(frame) {
  const shades = [colours.line, colours.energy, colours.informed, colours.halt];
  const proved = frame.proved ? [[shades[PROVED]], "proved to exist"] : [];
  const key = [[shades[UNAWARE]], "unknown", ...proved, [shades[INFORMED]], frame.proved ? "informed" : "known", [shades[HALTED]], "halted"];
  return { shades, shade: (/** @type {number} */ node) => stageOf(frame, node), key };
}

/** @param {Frame} frame @param {string} [legend] */
function estimatePalette({ values }, legend) {
  const n = values.length;
  const below = ramp([colours.drained, colours.draining, colours.energy], STEPS);
  const shade = (/** @type {number} */ node) => (values[node] < n ? Math.max(0, Math.floor((values[node] / n) * STEPS)) : STEPS + Number(values[node] > n));
  const key = [below, `below ${whole(n)}`, [colours.halt], "equal", [colours.heard], "above", ...(legend ? [legend] : [])];
  return { shades: [...below, colours.halt, colours.heard], shade, key };
}

/**
 * A class is numbered after its first node, and -1 is none.
 * @param {number[]} values @returns {Map<number, number>} a rank for each class of two or more nodes
 */
export function sharedClasses(values) {
  const shared = [...new Set(values.filter((first, node) => first !== node && first >= 0))].sort((a, b) => a - b);
  return new Map(shared.map((first, rank) => [first, rank]));
}

/** @param {Frame} frame @param {string} [legend] */
function classPalette({ values }, legend) {
  const [ranks, hues] = [sharedClasses(values), CATEGORIES.length];
  const pale = CATEGORIES.map((colour) => ramp([colours.card, colour], 6)[values.length <= FEW ? 1 : 3]);
  const shade = (/** @type {number} */ node) => {
    if (values[node] < 0) return 2 * hues;
    const rank = ranks.get(values[node]);
    if (rank === undefined) return hues + (node % hues);
    // Ranks use the most hues, but shift with every split, which would make a crowd flash.
    return (values.length <= FEW ? rank : values[node]) % hues;
  };
  const key = [[CATEGORIES[0]], legend ?? "shared by several nodes", [pale[0]], "one node alone", ...(values.includes(-1) ? [[colours.line], "none"] : [])];
  return { shades: [...CATEGORIES, ...pale, colours.line], shade, key };
}

/** @param {Frame} frame @param {string} [legend] */
function energyPalette({ values, display }, legend) {
  if (values.length <= FEW) return { shades: [colours.energy], shade: () => 0, key: [[colours.energy], legend ?? "a full node holds 1 unit"] };
  // In a crowd that mixes well all hold nearly the same, so the scale is
  // stretched over what there is, less the few that have just met the leader.
  // Its strong end fades as the energy drains.
  const sorted = Float32Array.from(values).subarray(Math.min(display.leaders, values.length - 1)).sort();
  const high = sorted[sorted.length - 1];
  const low = Math.min(sorted[Math.floor(sorted.length / 100)], high * 0.98);
  const shades = ramp([colours.drained, colours.draining, colours.brimming], STEPS).slice(0, Math.ceil(STEPS * (0.4 + 0.6 * Math.sqrt(high))));
  const part = (/** @type {number} */ value) => (high > low ? Math.min(1, Math.max(0, (value - low) / (high - low))) : 0);
  return { shades, shade: (/** @type {number} */ node) => Math.round(part(values[node]) * (shades.length - 1)), key: [figure(low, 4), shades, figure(high, 4)] };
}

/** @param {Frame} frame */
function heardPalette({ values, threshold = 0 }) {
  const most = values.reduce((a, b) => Math.max(a, b));
  const shades = [colours.line, colours.heard, colours["heard-strong"]];
  const key = [[shades[0]], `at most ${figure(threshold, 2)}`, [shades[1]], "more", [shades[2]], "the maximum"];
  return { shades, shade: (/** @type {number} */ node) => (values[node] <= threshold ? 0 : values[node] < most ? 1 : 2), key };
}

/** @param {Uint8Array} holders the worker of each node @returns {Palette} */
export const workerPalette = (holders) => ({
  shades: CATEGORIES, shade: (node) => holders[node] % CATEGORIES.length, title: "Worker", key: ["as listed below"],
});

/** @param {Palette} palette */
export function showLegend({ title, key }) {
  // The text after a swatch belongs to it.
  const entries = key.flatMap((part, i) => (Array.isArray(part) ? { shades: part, text: String(key[i + 1]) } : Array.isArray(key[i - 1]) ? [] : { text: part }));
  showKey("legend", [{ text: title, strong: true }, ...entries]);
}
