import { chainSeats, fixedSeats, treeSeats } from "./seats.js";

/** A graph has to stay this long before the nodes move to suit it. */
const SETTLE_MS = 450;
export const GLIDE_MS = 110;
/** Nodes that move by themselves must not lag, or their links would look long. */
const WALK_MS = 30;
/** Less than a pixel. */
const ARRIVED = 0.001;

/**
 * A Layout keeps nodes from jumping. While links change quickly the nodes stay
 * seated, and when a graph lasts they glide into its shape.
 */
export class Layout {
  #plan;
  #seats;
  /** @type {number[] | null} the links of a graph that the seats do not suit yet */
  #pending = null;
  #pendingSince = 0;
  #graph = -1;

  /** @param {import("./types.js").Plan} plan */
  constructor(plan) {
    this.#plan = plan;
    this.#seats = fixedSeats(plan.shape, plan.nodes);
    /** Where the nodes are now. */
    this.at = this.#seats.slice();
    /** Whether they use the whole canvas, and not a disc within it. */
    this.fills = plan.shape === "plane";
    /** Whether they sit in a circle, where a straight link would pass behind its neighbours. */
    this.circle = !this.fills && plan.shape !== "star";
  }

  /** @param {import("./types.js").Frame} frame @param {number} now */
  follow({ round, links, places }, now) {
    const { shape, mixes, rewire_every: lasts } = this.#plan;
    const graph = lasts ? Math.ceil(round / lasts) : Math.min(round, 1);
    if (graph === this.#graph || links.length === 0) return;
    const first = this.#graph < 0;
    this.#graph = graph;
    if (places) {
      this.#seats = Float32Array.from(places, (coordinate) => 2 * coordinate - 1);
    } else if (shape !== "star" && !this.fills && (lasts !== 1 || this.#chained())) {
      this.#pending = links;
      // A chain that does not mix changes little by little, so the nodes can keep up.
      this.#pendingSince = first || (this.#chained() && !mixes) ? -Infinity : now;
    }
  }

  #chained() {
    return this.#plan.shape === "path" || this.#plan.shape === "ring";
  }

  /**
   * @param {number} now @param {number} elapsed milliseconds; Infinity for no animation
   * @returns {boolean} whether there is more to come
   */
  advance(now, elapsed) {
    const { shape, nodes } = this.#plan;
    if (this.#pending && now - this.#pendingSince >= SETTLE_MS) {
      const seats = this.#chained() ? chainSeats(shape, nodes, this.#pending) : treeSeats(nodes, this.#pending);
      if (seats) [this.#seats, this.circle] = [seats, this.#chained()];
      this.#pending = null;
    }
    const [at, seats, part] = [this.at, this.#seats, 1 - Math.exp(-elapsed / (this.fills ? WALK_MS : GLIDE_MS))];
    let farthest = 0;
    for (let i = 0; i < at.length; i++) {
      at[i] += (seats[i] - at[i]) * part;
      farthest = Math.max(farthest, Math.abs(seats[i] - at[i]));
    }
    return farthest > ARRIVED || this.#pending !== null;
  }
}
