// The canvas with the network: sizes, animation, and choosing a node.
import { drawCrowd } from "./crowd.js";
import { byId, clearCanvas } from "./dom.js";
import { CloseUp } from "./closeup.js";
import { GLIDE_MS, Layout } from "./layout.js";
import { radiusOf, ring } from "./marks.js";
import { paletteFor, workerPalette } from "./palette.js";
import { FEW } from "./seats.js";
import { colours } from "./theme.js";

/** @typedef {import("./types.js").Frame} Frame */
/**
 * All that a picture of the network is made from. Lengths are in pixels.
 * @typedef {object} Scene
 * @property {CanvasRenderingContext2D} pen
 * @property {Frame} frame
 * @property {import("./palette.js").Palette} palette
 * @property {Float32Array} x
 * @property {Float32Array} y
 * @property {number} radius of a node
 * @property {{x: number, y: number} | null} centre of the circle that the nodes sit in, if they do
 * @property {boolean} directed
 * @property {number | null} selected
 * @property {Uint8Array | null} holders the worker of each node
 */

const calm = matchMedia("(prefers-reduced-motion: reduce)");

export class Network {
  /** @type {number | null} */ selected = null;
  /** @type {number[]} the nodes that a panel points at */ marked = [];
  /** @type {Pick<Scene, "frame" | "palette" | "holders"> | undefined} */ #shown;
  /** Says what the latest picture has. */
  caption = "";
  #canvas;
  #directed;
  #layout;
  #closeUp;
  #x;
  #y;
  #drawnAt = 0;
  /** The width that is left free for the inspector. */
  #inset = 0;

  /** @param {import("./types.js").Plan} plan @param {string} canvas its id */
  constructor(plan, canvas) {
    this.#canvas = canvas;
    this.#directed = Boolean(plan.model?.directed);
    this.#layout = new Layout(plan);
    this.#closeUp = plan.nodes <= FEW ? new CloseUp() : null;
    this.#x = new Float32Array(plan.nodes);
    this.#y = new Float32Array(plan.nodes);
  }

  /**
   * @param {Frame} frame @param {Uint8Array | null} holders @param {number} now
   * @returns {import("./palette.js").Palette}
   */
  show(frame, holders, now) {
    const byWorker = /** @type {HTMLInputElement} */ (byId("by-worker")).checked;
    const palette = holders && byWorker ? workerPalette(holders) : paletteFor(frame);
    this.#shown = { frame, palette, holders };
    this.#layout.follow(frame, now);
    this.#closeUp?.follow(frame, this.#directed, now);
    return palette;
  }

  /**
   * @param {number} now @param {(scene: Scene) => void} [overlay] draws on top
   * @returns {boolean} whether the picture is still moving
   */
  draw(now, overlay) {
    if (!this.#shown) return false;
    const elapsed = calm.matches ? Infinity : Math.min(now - this.#drawnAt, 100);
    this.#drawnAt = now;
    const making = this.#makeRoom(elapsed);
    const gliding = this.#layout.advance(now, elapsed) || making;
    const { pen, width: whole, height } = clearCanvas(this.#canvas);
    const width = whole - this.#inset;
    const centre = this.#closeUp && this.#layout.circle ? { x: width / 2, y: height / 2 } : null;
    const radius = this.#place(width, height);
    const scene = { ...this.#shown, pen, x: this.#x, y: this.#y, radius, centre, directed: this.#directed,
      selected: this.selected };
    const moving = this.#closeUp?.draw(scene, now, elapsed);
    this.caption = this.#closeUp ? "Click a node to inspect it" : drawCrowd(scene, width * height);
    for (const node of this.marked) {
      ring(pen, this.#x[node], this.#y[node], radiusOf(scene, node) + 5, colours.halt, this.#closeUp ? 4 : 1.5);
    }
    overlay?.(scene);
    return moving || gliding;
  }

  /** @param {number} elapsed @returns {boolean} whether there is more to come */
  #makeRoom(elapsed) {
    const inspector = byId("inspector");
    const gap = (inspector.offsetTop === 0 && byId("twin").hidden ? inspector.offsetWidth : 0) - this.#inset;
    this.#inset += gap * (1 - Math.exp(-elapsed / GLIDE_MS));
    return Math.abs(gap) > 0.5;
  }

  /**
   * Puts the layout on the canvas.
   * @param {number} width @param {number} height @returns {number} a node's radius
   */
  #place(width, height) {
    const { at, fills } = this.#layout;
    const n = this.#x.length;
    const side = Math.max(Math.min(width, height), 120);
    const across = fills ? width : Math.min(width, side * (this.#closeUp ? 1.3 : 1));
    const radius = this.#closeUp
      ? Math.min(side / 15, (side * (this.#layout.circle ? 1.05 : 0.85)) / (n + 6) + 2)
      : Math.max(0.8, Math.sqrt((across * height) / n) * (fills ? 0.27 : 0.3));
    const margin = this.#closeUp ? radius * 1.3 + 22 : radius + 6;
    for (let node = 0; node < n; node++) {
      this.#x[node] = width / 2 + at[2 * node] * (across / 2 - margin);
      this.#y[node] = height / 2 + at[2 * node + 1] * ((fills ? height : side) / 2 - margin);
    }
    return radius;
  }

  /** @param {number} x @param {number} y @returns {number | null} the node within a finger's reach */
  nodeAt(x, y) {
    /** @type {number | null} */
    let nearest = null;
    let reach = 44;
    const leaders = this.#shown?.frame.display.leaders ?? 0;
    this.#x.forEach((nodeX, node) => {
      // A leader is drawn larger, and over its neighbours.
      const distance = Math.hypot(nodeX - x, this.#y[node] - y) - (node < leaders ? 10 : 0);
      if (distance < reach) [nearest, reach] = [node, distance];
    });
    return nearest;
  }
}
