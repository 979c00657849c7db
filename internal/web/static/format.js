const grouped = new Intl.NumberFormat("en", { maximumFractionDigits: 0 });

/** @param {number} value */
export const whole = (value) => (value < 1e15 ? grouped.format(value) : value.toExponential(1).replace("+", ""));

/** @param {number} value @param {number} [digits] how many are significant */
export function figure(value, digits = 3) {
  if (value >= 10 ** digits) return whole(value);
  return value > 0 && value < 1e-4 ? value.toExponential(Math.min(digits - 1, 2)) : String(Number(value.toPrecision(digits)));
}

/** @param {number} value @param {string} noun @param {string} [plural] */
export const counted = (value, noun, plural = `${noun}s`) => `${whole(value)} ${value === 1 ? noun : plural}`;

/** @param {number} nanoseconds */
export function duration(nanoseconds) {
  if (nanoseconds < 1e6) return `${figure(nanoseconds / 1e3, 2)} µs`;
  return nanoseconds < 1e9 ? `${figure(nanoseconds / 1e6, 2)} ms` : `${figure(nanoseconds / 1e9, 2)} s`;
}

/** @param {number} size */
export const bytes = (size) => `${figure(size / 2 ** 20)} MiB`;

/** @param {number} size @param {number} limit @returns {string[]} both, exactly enough to differ */
export const sizesApart = (size, limit) =>
  [size, limit].map((value) => (bytes(size) === bytes(limit) ? counted(value, "byte") : bytes(value)));

const MOST_INPUTS = 8;

/** @param {Record<string, number>} tally @param {(amount: number) => string} [inWords] */
export function tallyText(tally, inWords = whole) {
  const parts = Object.entries(tally).map(([input, amount]) => `${input}: ${inWords(amount)}`);
  const more = parts.length > MOST_INPUTS ? ` and ${whole(parts.length - MOST_INPUTS)} more` : "";
  return parts.slice(0, MOST_INPUTS).join(", ") + more;
}

/** @param {string} text */
export const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** @param {string} text */
export const isAboutScript = (text) => /^\S+\.star\b/.test(text);

/**
 * @param {string} text
 * @returns {string} with no full stop after a command, which would be copied with it, and no change to a file's name
 */
export const sentence = (text) =>
  (isAboutScript(text) ? text : capitalised(text)) + (/headcount run --|[.?]$/.test(text) ? "" : ".");

/** @param {import("./types.js").Forecast} forecast @returns {string} "" if the protocol has none */
export function forecastRounds({ rounds, exact, unknown, worst_rounds: worst }) {
  if (worst?.value && (unknown || rounds.value === worst.value)) return `at most ${whole(worst.value)}`;
  if (unknown) return "";
  if (rounds.value === undefined) return `about 1e${Math.round(rounds.log10)}`;
  return exact ? whole(rounds.value) : `about ${whole(Number(rounds.value.toPrecision(2)))}`;
}
