import * as api from "./api.js";
import { StreamPermit } from "./streams.js";

/** @typedef {import("./types.js").Frame} Frame */

export const RETRY_MS = 1000;
const KEEP_ALIVE_MS = 20_000;
/** Even a quiet stream repeats its frame every 10 s. */
const SILENCE_MS = 15_000;
/** A feed without a stream asks for a frame this often. */
const POLL_MS = 250;

/**
 * @typedef {object} Listener
 * @property {(frame: Frame) => void} frame
 * @property {(sample: import("./types.js").Sample) => void} [sample]
 * @property {() => void} [offline] the server does not answer; the feed keeps trying
 * @property {() => void} gone the server no longer has the run
 */

/** A Feed delivers the frames of one run, across lost connections. */
export class Feed {
  /** @type {EventSource | undefined} */ #source;
  #permit = new StreamPermit(() => this.#connect(false));
  #query;
  #timer = 0;
  /** Counts the connections, so that a late answer to an earlier one is dropped. */
  #connection = 0;
  #closed = new AbortController();
  #ended = false;
  #run;
  #listener;

  /** @param {api.Run} run @param {Record<string, string>} query @param {Listener} listener */
  constructor(run, query, listener) {
    this.#query = query;
    this.#run = run;
    this.#listener = listener;
    const { signal } = this.#closed;
    document.addEventListener("visibilitychange", () => this.#ended || this.#connect(), { signal });
    addEventListener("focus", () => this.#ended || this.#source || this.#connect(), { signal });
    this.#connect();
  }

  /** @param {Record<string, string>} query what frames are to have, besides what they always do */
  ask(query) {
    if (JSON.stringify(query) === JSON.stringify(this.#query)) return;
    this.#query = query;
    this.#connect();
  }

  close() {
    this.#closed.abort();
    this.#disconnect();
    this.#permit.close();
  }

  #disconnect() {
    this.#source?.close();
    this.#source = undefined;
    this.#permit.give();
    this.#connection++;
    clearTimeout(this.#timer);
  }

  #connect(mayStream = true) {
    this.#disconnect();
    if (this.#closed.signal.aborted) return;
    // A hidden tab asks just often enough to keep the run from being reaped.
    if (document.hidden) this.#checkIn(KEEP_ALIVE_MS);
    else if (mayStream) this.#stream();
    else this.#poll();
  }

  #stream() {
    this.#permit.take();
    this.#source = api.events(this.#run, this.#query);
    this.#awaitFrame();
    this.#source.addEventListener("message", (event) => {
      this.#awaitFrame();
      this.#deliver(JSON.parse(event.data));
    });
    this.#source.addEventListener("live", (event) => this.#listener.sample?.(JSON.parse(event.data)));
    // EventSource would retry by itself, but cannot tell why it fails.
    this.#source.addEventListener("error", () => this.#retry());
  }

  /** @param {number} [before] the round of the previous sample */
  async #poll(before) {
    const connection = this.#connection;
    const [frame, sample] =
      await Promise.all([api.getFrame(this.#run, this.#query), api.getSample(this.#run)]).catch(() => []);
    if (connection !== this.#connection) return;
    if (!frame || "error" in frame || "error" in sample) return this.#retry();
    this.#timer = setTimeout(() => this.#poll(sample.round), POLL_MS);
    // As in a stream, a round shows its actors only if it outlasts a sample.
    this.#listener.sample?.(sample.round === before && sample.phase !== "open" ? sample : { held: sample.held });
    this.#deliver(frame);
  }

  /** @param {Frame} frame */
  #deliver(frame) {
    // An interrupted run was stopped by the server, which is going away.
    if (frame.result?.outcome === "interrupted") return this.#retry();
    this.#ended = Boolean(frame.result);
    if (this.#ended) this.#keepAlive();
    this.#listener.frame(frame);
  }

  /** A server that is frozen or cut off raises no error. */
  #awaitFrame() {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#retry(), SILENCE_MS);
  }

  /** The nodes of a run that has ended can be inspected for as long as the server keeps it. */
  #keepAlive() {
    this.#disconnect();
    this.#askAfter(KEEP_ALIVE_MS, (answer) => answer && !("error" in answer) && this.#keepAlive());
  }

  #retry() {
    this.#disconnect();
    if (!this.#ended) this.#listener.offline?.();
    this.#checkIn(RETRY_MS);
  }

  /** @param {number} delay */
  #checkIn(delay) {
    this.#askAfter(delay, (answer) => {
      if (answer && "error" in answer && !answer.foreign && !document.hidden) this.#listener.gone();
      else this.#connect();
    });
  }

  /** @param {number} delay @param {(answer: Frame | api.Refusal | null) => void} then */
  #askAfter(delay, then) {
    const connection = this.#connection;
    this.#timer = setTimeout(async () => {
      const answer = await api.getFrame(this.#run).catch(() => null);
      if (connection === this.#connection) then(answer);
    }, delay);
  }
}
