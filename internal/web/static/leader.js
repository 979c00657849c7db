// The panel with the estimate, the phases and the verdicts.
import { usesHistory } from "./api.js";
import { byId, element, fill, setText } from "./dom.js";
import { capitalised, whole } from "./format.js";
import { verdictTitle } from "./narration.js";

/** @typedef {import("./api.js").Frame} Frame */

/** @param {Frame} frame @param {import("./api.js").Plan} plan */
export function showLeader(frame, plan) {
  const { count } = frame.leader;
  setText("estimate-title", count ? "Count" : "Estimate");
  setText("estimate", whole(count || frame.estimate));
  byId("guess").classList.toggle("final", count > 0);

  const phases = usesHistory(plan) ? ["observation"] : ["collection", "verification"];
  if (plan.protocol !== "history-optimal") phases.push("notification");
  byId("phases").replaceChildren(...phases.map((phase, place) => phaseRow(frame, phase, place < phases.indexOf(frame.phase))));

  const verdicts = frame.trials.flatMap((trial) => trial.verdict ?? []).reverse();
  fill("verdicts", verdicts, () => verdicts.map(verdictRow));
}

/** @param {Frame} frame @param {string} phase @param {boolean} over */
function phaseRow({ phase: current, elapsed, length, result }, phase, over) {
  const rounds = length ? `${whole(elapsed)} / ${whole(length)}` : whole(elapsed);
  const row = element("li", element("span", capitalised(phase)), element("span", phase === current ? rounds : ""), element("i"));
  const done = over || result?.outcome === "counted" ? 1 : phase === current && length ? elapsed / length : 0;
  row.dataset.phase = phase;
  row.style.setProperty("--done", `${100 * done}%`);
  if (phase === current) row.setAttribute("aria-current", "step");
  return row;
}

/** @param {import("./api.js").Verdict} verdict */
function verdictRow(verdict) {
  const sign = element("b", `${verdict.accepted ? "✓" : "✗"} ${whole(verdict.estimate)}`);
  const row = element("li", sign, element("span", element("strong", verdictTitle(verdict)), ` ${capitalised(verdict.detail)}.`));
  row.classList.toggle("accepted", verdict.accepted);
  return row;
}
