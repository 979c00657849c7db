// The tour. Each of its steps is an article of the page, which names the run that goes with it.
import { byId, setText, storage } from "./dom.js";

const steps = [...byId("tour").querySelectorAll("article")];

/** @returns {number} the step that is shown, counted from 1, or 0 for none */
export const current = () => Number(document.body.dataset.tour ?? 0);

/** @param {string | undefined} query */
const settingsIn = (query) => (query ? Object.fromEntries(new URLSearchParams(query)) : undefined);

/**
 * Shows a step, or ends the tour if there is no such step.
 * @param {number} number
 * @returns {{run?: Record<string, string>, twin?: Record<string, string>, stop: number}} its runs, and the round in
 *   which they pause
 */
export function show(number) {
  const step = steps[number - 1];
  for (const other of steps) other.hidden = other !== step;
  byId("tour").hidden = !step;
  if (!step) {
    delete document.body.dataset.tour;
    return { stop: Infinity };
  }
  decline();
  document.body.dataset.tour = String(number);
  setText("tour-place", `Step ${number} of ${steps.length}`);
  setText("tour-next", number < steps.length ? "Next" : "Finish");
  byId("tour-back").toggleAttribute("disabled", number === 1);
  return { run: settingsIn(step.dataset.run), twin: settingsIn(step.dataset.twin),
    stop: Number(step.dataset.stop ?? Infinity) };
}

/** The tour is offered only until the visitor has answered once. */
function decline() {
  byId("offer").hidden = true;
  storage()?.setItem("toured", "yes");
}

/** @param {(url: string) => void} visit */
export function connect(visit) {
  const onClick = (/** @type {string} */ id, /** @type {() => number} */ step) =>
    byId(id).addEventListener("click", () => visit(steps[step() - 1] ? `?tour=${step()}` : "./"));
  onClick("tour-open", () => 1);
  onClick("tour-accept", () => 1);
  onClick("tour-back", () => current() - 1);
  onClick("tour-next", () => current() + 1);
  onClick("tour-close", () => 0);
  byId("tour-decline").addEventListener("click", decline);
  // Somebody who follows a link has come for what it shows.
  byId("offer").hidden = Boolean(location.search || storage()?.getItem("toured"));
}
