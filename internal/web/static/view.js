// One run on the screen. Frames come when they come; painting follows the screen.
import { usesHistory } from "./api.js";
import { ClassChart, drawEnergyChart } from "./chart.js";
import { byId, clearCanvas, setText } from "./dom.js";
import { forecastRounds, whole } from "./format.js";
import { showGauges } from "./gauges.js";
import { showInspector } from "./inspector.js";
import { showLeader } from "./leader.js";
import { narrate } from "./narration.js";
import { Network } from "./network.js";
import { showWorkers } from "./workers.js";

/** A screen reader is told of a new headline no more often than this. */
const SPEAK_MS = 3000;

export function showNothing() {
  setText("headline", "Nothing is running");
  setText("story", "Change the settings, or pick an example.");
  setText("play", "Play");
  Object.assign(byId("stage").dataset, { state: "", outcome: "" });
  clearCanvas("network");
}

export class View {
  /** @type {import("./api.js").Frame | undefined} the latest */
  frame;
  #run;
  #classChart;
  #stale = false;
  #request = 0;
  #spokenAt = 0;

  /** @param {import("./api.js").Run} run */
  constructor(run) {
    this.#run = run;
    this.#classChart = usesHistory(run) ? new ClassChart() : null;
    this.network = new Network(run);
  }

  /**
   * Without a frame, it paints the latest again.
   * @param {import("./api.js").Frame} [frame]
   */
  show(frame = this.frame) {
    this.frame = frame;
    this.#stale = true;
    this.#request ||= requestAnimationFrame(this.#paint);
  }

  close() {
    cancelAnimationFrame(this.#request);
  }

  #paint = (/** @type {number} */ now) => {
    if (this.#stale && this.frame) {
      this.#showStory(this.frame, now);
      if (this.frame.values) this.#showRound(this.frame, now);
    }
    this.#stale = false;
    this.#request = this.network.draw(now) ? requestAnimationFrame(this.#paint) : 0;
  };

  /** @param {import("./api.js").Frame} frame @param {number} now */
  #showStory(frame, now) {
    const { state, playing, result } = frame;
    const [headline, story] = narrate(frame, this.#run);
    setText("headline", headline);
    setText("story", story);
    if (state !== "running" || now - this.#spokenAt > SPEAK_MS) {
      setText("spoken", headline);
      this.#spokenAt = now;
    }
    Object.assign(byId("stage").dataset, { state, outcome: result?.outcome ?? "" });
    setText("play", result ? "Run again" : playing ? "Pause" : "Play");
    for (const button of [byId("step"), byId("skip")]) {
      if (result && document.activeElement === button) byId("play").focus();
      button.toggleAttribute("disabled", Boolean(result));
    }
    setText("round", whole(frame.round ?? 0));
    setText("total", result ? "" : ` of ${forecastRounds(this.#run.forecast)}`);
  }

  /** @param {import("./api.js").Frame} frame @param {number} now */
  #showRound(frame, now) {
    showLeader(frame, this.#run);
    showInspector(frame);
    this.network.show(frame, showWorkers(frame), now);
    showGauges(frame, now);
    if (this.#classChart) this.#classChart.draw(frame);
    else drawEnergyChart(frame);
  }
}
