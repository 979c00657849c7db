// How long the rounds took, over the whole run. The scale is logarithmic, so that a spike leaves the rest readable.
import { clearCanvas, font, setText } from "./dom.js";
import { duration, whole } from "./format.js";
import { colours } from "./theme.js";

const [LABELS, LEAST_COLUMNS] = [78, 32];

/** @param {import("./types.js").Latency | undefined} latency */
export function drawLatency(latency) {
  const { pen, width, height } = clearCanvas("latencies");
  if (!latency) return setText("latencies-title", "");
  const { rounds, rounds_each: each, mean_ns: means, longest_ns: longest, longest_round: worst } = latency;
  const most = Math.max(...longest, 1);
  const grouping = each > 1 ? `, ${whole(each)} to a bar: mean and longest` : "";
  setText("latencies-title",
    `Time of rounds 1 to ${whole(rounds)}${grouping}. Round ${whole(worst)} took longest, ${duration(most)}.`);

  const [low, high] = [Math.floor(Math.log10(Math.max(Math.min(...means), 2) / 1.5)), Math.ceil(Math.log10(most + 1))];
  const y = (/** @type {number} */ time) =>
    height - 6 - (Math.max(0, Math.log10(time) - low) / (high - low)) * (height - 12);
  Object.assign(pen, { font: font(11), textAlign: "right" });
  for (let power = low; power <= high; power++) {
    Object.assign(pen, { fillStyle: colours.line }).fillRect(LABELS, Math.round(y(10 ** power)), width - LABELS, 1);
    if (power === low || power === high) {
      Object.assign(pen, { fillStyle: colours.muted }).fillText(duration(10 ** power), LABELS - 8, y(10 ** power));
    }
  }
  const step = (width - LABELS) / Math.max(means.length, LEAST_COLUMNS);
  means.forEach((mean, i) => {
    for (const [time, fillStyle] of /** @type {const} */ ([[longest[i], colours.informed], [mean, colours.halt]])) {
      Object.assign(pen, { fillStyle }).fillRect(LABELS + i * step, y(time), Math.max(step - 1, 1), y(1) - y(time));
    }
  });
}
