import * as api from "./api.js";

export const RETRY_MS = 1000;
const KEEP_ALIVE_MS = 20_000;
/** Even a quiet stream repeats its frame every 10 s. */
const SILENCE_MS = 15_000;

/**
 * @typedef {object} Listener
 * @property {(frame: api.Frame) => void} frame
 * @property {(activity: api.Activity) => void} activity
 * @property {() => void} offline the server does not answer; the feed keeps trying
 * @property {() => void} gone the server no longer has the run
 */

/** A Feed delivers the frames of one run, across lost connections. */
export class Feed {
  /** @type {EventSource | undefined} */ #source;
  #query;
  #timer = 0;
  #closed = false;
  #ended = false;
  #run;
  #listener;

  /** @param {api.Run} run @param {Record<string, string>} query @param {Listener} listener */
  constructor(run, query, listener) {
    this.#query = query;
    this.#run = run;
    this.#listener = listener;
    document.addEventListener("visibilitychange", this.#resume);
    this.#connect();
  }

  /** @param {Record<string, string>} query what frames are to have, besides what they always do */
  ask(query) {
    if (JSON.stringify(query) === JSON.stringify(this.#query)) return;
    this.#query = query;
    this.#connect();
  }

  close() {
    this.#closed = true;
    this.#disconnect();
    document.removeEventListener("visibilitychange", this.#resume);
  }

  #resume = () => {
    if (!this.#ended) this.#connect();
  };

  #disconnect() {
    this.#source?.close();
    clearTimeout(this.#timer);
  }

  #connect() {
    this.#disconnect();
    if (this.#closed) return;
    if (document.hidden) {
      // Browsers allow a server only six connections. A hidden tab gives its
      // own up, and asks just often enough to keep the run from being reaped.
      this.#checkIn(KEEP_ALIVE_MS);
      return;
    }
    this.#source = api.events(this.#run, this.#query);
    this.#awaitFrame();
    this.#source.addEventListener("message", (event) => {
      this.#awaitFrame();
      const frame = /** @type {api.Frame} */ (JSON.parse(event.data));
      // An interrupted run was stopped by the server, which is going away.
      if (frame.result?.outcome === "interrupted") {
        this.#retry();
        return;
      }
      this.#ended = Boolean(frame.result);
      this.#listener.frame(frame);
      if (this.#ended) this.#keepAlive();
    });
    this.#source.addEventListener("live", (event) => this.#listener.activity(JSON.parse(event.data)));
    // EventSource would retry by itself, but cannot tell why it fails.
    this.#source.addEventListener("error", () => this.#retry());
  }

  /** A server that is frozen or cut off raises no error. */
  #awaitFrame() {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#retry(), SILENCE_MS);
  }

  /** The nodes of a run that has ended can be inspected for as long as the server keeps it. */
  #keepAlive() {
    this.#disconnect();
    this.#timer = setTimeout(async () => {
      const answer = await api.getFrame(this.#run).catch(() => null);
      if (!this.#closed && answer && !("error" in answer)) this.#keepAlive();
    }, KEEP_ALIVE_MS);
  }

  #retry() {
    this.#disconnect();
    if (!this.#ended) this.#listener.offline();
    this.#checkIn(RETRY_MS);
  }

  /** @param {number} delay */
  #checkIn(delay) {
    this.#timer = setTimeout(async () => {
      const answer = await api.getFrame(this.#run).catch(() => null);
      if (this.#closed) return;
      if (answer && "error" in answer && !document.hidden) this.#listener.gone();
      else this.#connect();
    }, delay);
  }
}
