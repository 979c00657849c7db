// The round that is under way: what each actor is doing, and who the barrier waits for.
import { byId, setText } from "./dom.js";
import { capitalised, counted, duration, figure, whole } from "./format.js";
import { activityOf, hasCrashed, momentOf, nodesWith } from "./lanes.js";
import { FEW } from "./seats.js";
import { ring, tag } from "./tags.js";
import { setExplained } from "./terms.js";
import { colours } from "./theme.js";

/** @typedef {import("./types.js").Sample} Sample */

/** @param {import("./types.js").Activity} activity */
export const colourOf = (activity) => ({
  waiting: colours.line, released: colours.link, delayed: colours.heard, stepping: colours.halt, restarting: colours.error, held: colours.ink,
})[activity];

const NAMED = 3;
/** A crowd's missing nodes are ringed once there are no more than this many. */
const RINGED = 200;
const MOST_MOMENTS = 200;
/** A busy computer holds up a single round now and then. One that is shorter than this is nothing to see. */
const HICCUP_NS = 300e6;

/** Live follows the samples of one run's actors. */
export class Live {
  /** @type {Sample} the latest */
  sample = {};
  /** @type {import("./lanes.js").Moment[]} those of the round under way */
  moments = [];
  /** Whether there has been anything to see, after which the barrier keeps its place on the page. */
  seen = false;
  #releasedAt = 0;
  /** The latest round that was slow enough to have a sample. */
  #slowRound = NaN;

  /** @param {Sample} sample */
  follow(sample) {
    if (sample.round !== this.sample.round) this.moments = [];
    this.sample = sample;
    const { round, held, nodes = "", elapsed_ns: elapsed } = sample;
    this.seen ||= Boolean(held) || /c/i.test(nodes) || (elapsed ?? 0) > HICCUP_NS || round === this.#slowRound + 1;
    this.#slowRound = round ?? this.#slowRound;
    if (elapsed === undefined) return;
    this.#releasedAt = performance.now() - elapsed / 1e6;
    if (this.moments.at(-1)?.nodes === nodes) return;
    if (this.moments.length === MOST_MOMENTS) this.moments = this.moments.filter((_, i) => i % 2);
    this.moments.push(momentOf(elapsed, nodes));
  }

  /**
   * Forgets a round that a frame shows to be over.
   * @param {import("./types.js").Frame} frame
   */
  catchUp({ round, result }) {
    if (result) this.follow({});
    else if (this.underWay && (this.sample.round ?? 0) <= round) this.follow({ held: this.sample.held });
  }

  get underWay() {
    return this.sample.phase === "picking" || this.sample.phase === "filling";
  }

  /** The nanoseconds since the release of the round under way. */
  get elapsed() {
    return (performance.now() - this.#releasedAt) * 1e6;
  }

  /** @param {number} node */
  holds(node) {
    return this.sample.held?.includes(node) ?? false;
  }

  /** The nodes that are anywhere but at the barrier. */
  get missing() {
    return nodesWith(this.sample.nodes ?? "", /[^w]/gi);
  }
}

/**
 * Says over each node what its actor is doing.
 * @param {import("./network.js").Scene} scene @param {Live} live
 * @returns {Set<number>} the nodes that have got a tag
 */
export function drawActors(scene, live) {
  const close = scene.x.length <= FEW;
  const { nodes = "", held = [] } = live.sample;
  const missing = live.missing;
  const tagged = new Set(close && live.underWay && nodes ? scene.x.keys() : missing.length <= (close ? Infinity : 12) ? missing : []);
  if (missing.length <= RINGED) for (const node of missing) ring(scene, node, colourOf(activityOf(nodes, node)));
  for (const node of held) tagged.add(node);
  for (const node of tagged) {
    const now = nodes ? activityOf(nodes, node) : "waiting";
    const activity = now === "waiting" && live.holds(node) && !live.underWay ? "held" : now;
    const crashed = activity === "restarting" || (nodes && hasCrashed(nodes, node));
    const words = activity === "restarting" ? "crashed" : crashed && activity === "waiting" ? "restarted" : activity;
    if (activity === "held" && now !== "held") ring(scene, node, colourOf(activity));
    const quiet = activity === "waiting" && !crashed;
    // In a small picture only the nodes that are missing have room for words.
    tag(scene, node, quiet && scene.radius < 20 ? `${node} ✓` : `${node}: ${words}`, quiet ? undefined : colourOf(words === "restarted" ? "restarting" : activity));
  }
  return tagged;
}

/** @param {number[]} nodes @param {(node: number) => string} name */
function list(nodes, name) {
  const names = nodes.slice(0, NAMED).map(name);
  if (nodes.length > NAMED) names.push(`${whole(nodes.length - NAMED)} more`);
  return `${nodes.length > 1 ? "nodes" : "node"} ${new Intl.ListFormat("en-GB").format(names)}`;
}

/**
 * @param {Live} live @param {import("./types.js").Frame} frame
 * @returns {[title: string, detail: string, filled: number]}
 */
function describeBarrier(live, { round, result, state, concurrency }) {
  const { phase, nodes = "", held = [] } = live.sample;
  const [missing, coming] = [live.missing, `Round ${whole(live.sample.round ?? 0)}`];
  if (result) {
    const restarts = concurrency.restarts ? ` after ${counted(concurrency.restarts, "restart")}` : "";
    return [`The digest is ${result.digest}${restarts}.`, "Delays, crashes and holds never change it.", 1];
  }
  if (phase === "picking") return [`${coming}: the adversary picks the links.`, "", 0];
  if (phase === "filling" && !nodes) return [`${coming}: the barrier waits for the workers.`, "", 0];
  if (phase === "filling") {
    const arrived = nodes.length - missing.length;
    return [`${coming}: ${whole(arrived)} of ${whole(nodes.length)} wait at the barrier.`,
      missing.length ? `Missing: ${list(missing, (node) => `${node} (${activityOf(nodes, node)})`)}.` : "", arrived / nodes.length];
  }
  const kept = [...new Set([...held, ...missing])];
  const next = kept.length ? `The next round will wait for ${list(kept, String)}.` : "Next, the adversary gives the links and releases the nodes.";
  if (state === "running" && concurrency.rounds_per_second > 5) return [`The barrier opens ${figure(concurrency.rounds_per_second, 2)} times a second.`, "", 1];
  if (!round) return ["Every node has handed in its first broadcast.", next, 1];
  return [`Round ${whole(round)}: the barrier opened after ${duration(concurrency.last_arrival_ns)}.`, next, 1];
}

/**
 * @param {Live} live @param {import("./types.js").Frame} frame @param {boolean} wanted whether the bar is on the page
 */
export function showBarrier(live, frame, wanted) {
  const strip = byId("barrier");
  strip.hidden = !wanted;
  if (strip.hidden) return;
  const [title, detail, filled] = describeBarrier(live, frame);
  setExplained("barrier-title", title);
  setText("barrier-detail", detail);
  strip.classList.toggle("open", !live.underWay);
  strip.style.setProperty("--done", `${100 * filled}%`);
}

/**
 * The buttons of the chosen node.
 * @param {Live} live @param {import("./types.js").Frame} frame
 */
export function showInterference(live, { node, result, workers }) {
  byId("interfere").hidden = !node || Boolean(result ?? workers);
  if (!node) return;
  const { nodes } = live.sample;
  setText("hold", live.holds(node.index) ? "Let go" : "Hold");
  setText("activity", nodes ? capitalised(activityOf(nodes, node.index)) : live.holds(node.index) ? "Held" : "");
}
