// A second run beside the one on the screen, which is kept in the same round.
import * as api from "./api.js";
import { Feed } from "./feed.js";
import { Network } from "./network.js";

/** @typedef {import("./types.js").Frame} Frame */

export class Twin {
  /** @type {Frame | undefined} the latest in which it stood still */
  frame;
  /** @type {Network | undefined} */
  network;
  /** Why the server would not run it. */
  refusal = "";
  /** @type {{run: api.Run, feed: Feed} | undefined} */
  #current;
  /** The round that it is to reach, and the one that the server was told last. */
  #wanted = -1;
  #asked = -1;
  #busy = false;
  #closed = false;
  #settings;
  #changed;

  /** @param {import("./types.js").Settings} settings @param {() => void} changed */
  constructor(settings, changed) {
    this.#settings = settings;
    this.#changed = changed;
  }

  /** @param {number} round */
  async follow(round) {
    this.#wanted = round;
    if (this.#busy) return;
    this.#busy = true;
    try {
      while (this.#asked !== this.#wanted && !this.#closed) await this.#goTo(this.#wanted);
    } catch {
      this.#asked = -1; // the next frame of the other run tries again
    }
    this.#busy = false;
    if (this.#closed) this.#stop();
  }

  close() {
    this.#closed = true;
    this.#stop();
  }

  /** @param {number} round */
  async #goTo(round) {
    const ahead = this.#asked >= 0 && round > this.#asked;
    this.#asked = round;
    if (ahead && this.#current && (this.frame?.result || !(await api.control(this.#current.run, { round })).error)) {
      return;
    }
    await this.#stop();
    const run = await api.start({ ...this.#settings, round: String(round) });
    this.refusal = "error" in run ? run.error : "";
    if ("error" in run) return this.#changed();
    this.network ??= new Network(run, "twin");
    const frame = (/** @type {Frame} */ latest) => {
      if (latest.state === "paused" || latest.result) this.frame = latest;
      this.#changed();
    };
    this.#current = { run, feed: new Feed(run, {}, { frame, gone: () => (this.#asked = -1) }) };
  }

  async #stop() {
    const stopped = this.#current;
    this.#current = undefined;
    stopped?.feed.close();
    if (stopped) await api.stop(stopped.run).catch(() => {});
  }
}
