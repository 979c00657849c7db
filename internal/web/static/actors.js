// The tab with the actors at work: their figures, and the timeline.
import { byId, setText } from "./dom.js";
import { duration, figure, whole } from "./format.js";
import { roundSoFar, rowsFor } from "./lanes.js";
import { drawLatency } from "./latency.js";
import { drawTimeline } from "./timeline.js";

/** Figures that change faster than this cannot be read. */
const REFRESH_MS = 250;
/** A round that is under way grows on the timeline at this pace. */
const GROW_MS = 100;

export class ActorsPanel {
  query = { timeline: "1" };
  /** @type {(x: number, y: number) => number | null} */
  #nodeAt = () => null;
  #refreshedAt = -Infinity;
  #timer = 0;
  #host;

  /** @param {import("./panels.js").Host} host */
  constructor(host) {
    this.#host = host;
    byId("timeline").addEventListener("click", this.#choose);
  }

  close() {
    clearTimeout(this.#timer);
    byId("timeline").removeEventListener("click", this.#choose);
  }

  #choose = (/** @type {MouseEvent} */ { offsetX, offsetY }) => this.#host.select(this.#nodeAt(offsetX, offsetY));

  /** @param {import("./types.js").Frame} frame @param {number} now */
  show(frame, now) {
    const { live } = this.#host;
    const { state, concurrency: { rounds_per_second: rate, round_latency: latency, restarts } } = frame;
    const early = state === "running" && !live.underWay && now - this.#refreshedAt < REFRESH_MS;
    clearTimeout(this.#timer);
    if (early || live.underWay) this.#timer = setTimeout(() => this.#host.show(), GROW_MS);
    if (early) return;
    this.#refreshedAt = now;
    // The rate is that of rounds that have ended, so it is out of date once one takes far longer.
    const waits = state === "paused" || (live.moments.length > 0 && live.elapsed > 1e9 * Math.max(1, 3 / rate));
    setText("rate", !waits && rate ? figure(rate, 2) : "–");
    setText("latency", frame.round ? `${duration(latency.p50_ns)} / ${duration(latency.p99_ns)}` : "–");
    setText("goroutines", whole(frame.goroutines));
    setText("restarts", whole(restarts));
    this.#showTimeline(frame);
    drawLatency(frame.latency);
  }

  /** @param {import("./types.js").Frame} frame */
  #showTimeline({ timeline: rounds = [], workers, concurrency: { restarts } }) {
    const { live, run: { nodes: n }, selected } = this.#host;
    const sampled = workers && (rounds[0]?.nodes.map(({ node }) => node) ?? []);
    const rows = rowsFor({ n, selected, crashes: restarts > 0, sampled });
    const running = live.underWay && live.moments.length
      ? roundSoFar(live.sample.round ?? 0, live.moments, live.elapsed, rows.flatMap(({ node }) => node ?? []))
      : undefined;
    this.#nodeAt = drawTimeline({ rounds, running, rows, n, selected });

    const untimed = rounds.length > 0 && !rounds[rounds.length - 1].crowd;
    const hint = untimed ? "All actors are timed from the next round on." : "Click a lane for its node.";
    setText("timeline-note",
      `Each round has its own scale. ${workers ? "Workers time only a sample of their nodes." : hint}`);
  }
}
