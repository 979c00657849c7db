// The tab with the leader's estimate, its phases, the chart and the verdicts.
import { drawChart } from "./chart.js";
import { byId, element, fill, setText } from "./dom.js";
import { capitalised, whole } from "./format.js";
import { findTerms } from "./glossary.js";
import { succeeded, verdictTitle } from "./narration.js";
import { figureOf } from "./palette.js";

/** @typedef {import("./types.js").Frame} Frame */
/** @typedef {import("./types.js").Verdict} Verdict */

export class LeaderPanel {
  #forecast;

  /** @param {import("./panels.js").Host} host */
  constructor({ run }) {
    this.#forecast = run.forecast.rounds.value || Infinity;
  }

  /** @param {Frame} frame */
  show(frame) {
    const { phases, curves } = frame.display;
    showGuess(frame);
    byId("phases").replaceChildren(...phases.map((phase, place) => phaseRow(frame, phase, place < phases.indexOf(frame.phase), this.#forecast)));

    const verdicts = frame.trials.flatMap((trial) => trial.verdict ?? []).reverse();
    fill("verdicts", verdicts, () => runsOf(verdicts).map(verdictRow));
    for (const id of ["verdicts-title", "verdicts"]) byId(id).hidden = Boolean(curves) && verdicts.length === 0;
    drawChart(frame);
  }
}

/** @param {Frame} frame */
function showGuess(frame) {
  const { leader: { count }, proved, estimate, display } = frame;
  const provedName = display.tree_nodes ? "Counted exactly" : "Lower bound";
  const name = !count && proved ? provedName : figureOf(frame, count ? "count" : "estimate").name;
  const value = count || proved || estimate;
  const text = value ? whole(value) : "–";
  setText("estimate-title", display.leaders === 1 ? name : `${name} at node 0`);
  setText("estimate", text);
  byId("guess").style.setProperty("--digits", String(text.length));
  byId("guess").classList.toggle("final", count > 0);
}

/** @param {Frame} frame @param {string} phase @param {boolean} over @param {number} forecast the rounds of the whole run */
function phaseRow({ phase: current, elapsed, length, result }, phase, over, forecast) {
  const rounds = length ? `${whole(elapsed)} / ${length > forecast ? "≤ " : ""}${whole(length)}` : whole(elapsed);
  const row = element("li", element("span", capitalised(phase)), element("span", phase === current ? rounds : ""), element("i"));
  const done = over || succeeded(result) ? 1 : phase === current && length ? elapsed / length : 0;
  row.dataset.phase = phase;
  row.title = findTerms(phase)[0]?.meaning ?? "";
  row.style.setProperty("--done", `${100 * done}%`);
  if (phase === current) row.setAttribute("aria-current", "step");
  return row;
}

/** @param {Verdict[]} verdicts the latest first @returns {Verdict[][]} those in a row that say the same */
function runsOf(verdicts) {
  const words = verdicts.map(({ reason, detail }) => `${reason} ${detail}`);
  const starts = [...words.keys()].filter((i) => words[i] !== words[i - 1]);
  return starts.map((start, i) => verdicts.slice(start, starts[i + 1]));
}

/** @param {Verdict[]} run */
function verdictRow([verdict, ...earlier]) {
  const estimates = [...earlier.slice(-1), verdict].map(({ estimate }) => whole(estimate)).join("–");
  const sign = element("b", `${verdict.accepted ? "✓" : "✗"} ${estimates}`);
  const row = element("li", sign, element("span", element("strong", verdictTitle(verdict)), verdict.detail && ` ${capitalised(verdict.detail)}.`));
  row.classList.toggle("accepted", verdict.accepted);
  return row;
}
