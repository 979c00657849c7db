// The strip with the playback controls.
import { byId, setText } from "./dom.js";
import { forecastRounds, whole } from "./format.js";

const slider = /** @type {HTMLInputElement} */ (byId("slider"));
/** While the visitor moves the slider, it and the clock are theirs. */
let grabbed = false;

/** @param {(round: number) => void} chosen */
export function connectSlider(chosen) {
  slider.addEventListener("input", () => {
    grabbed = true;
    setText("round", whole(slider.valueAsNumber));
  });
  slider.addEventListener("change", () => {
    grabbed = false;
    chosen(slider.valueAsNumber);
  });
  // A slider that ends where it began reports no change.
  for (const type of ["pointerup", "pointercancel", "blur"]) slider.addEventListener(type, () => setTimeout(() => (grabbed = false)));
}

/**
 * @param {import("./types.js").Frame} frame @param {import("./types.js").Plan} plan
 * @param {{furthest: number, last?: number}} known of the run's rounds, from this and earlier passes
 */
export function showTransport({ round = 0, playing, result, until }, plan, { furthest, last }) {
  setText("play", result ? "Run again" : playing || until ? "Pause" : "Play");
  for (const [id, off] of /** @type {const} */ ([["back", !round], ["step", result], ["skip", result]])) {
    if (off && document.activeElement === byId(id)) byId("play").focus();
    byId(id).toggleAttribute("disabled", Boolean(off));
  }
  if (grabbed) return;
  const forecast = plan.forecast.rounds.value ?? Math.min(plan.forecast.worst_rounds?.value ?? 0, 100);
  // Past its forecast, or without one, a run gets a scale that doubles when it has to.
  const expected = furthest <= forecast ? forecast : Math.max(forecast, 100) * 2 ** Math.ceil(Math.log2(Math.max(furthest / Math.max(forecast, 100), 1)));
  slider.max = String(Math.max(1, last ?? Math.min(expected || 100, plan.max_rounds ?? Infinity, Number.MAX_SAFE_INTEGER)));
  slider.valueAsNumber = until ?? round;
  setText("round", whole(round));
  const total = last === undefined ? forecastRounds(plan.forecast) : whole(last);
  setText("total", until ? `, going to ${whole(until)}` : result || !total ? "" : ` of ${total}`);
}
