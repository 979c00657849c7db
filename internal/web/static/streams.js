// A browser opens only six connections to a server, for all its windows together, and a stream keeps one. So the
// windows tell each other of their streams, and only the newest few stay open. That leaves room for the controls.

export const MOST_STREAMS = 3;

/** A StreamPermit is one feed's right to keep a stream open. */
export class StreamPermit {
  #channel = new BroadcastChannel("streams");
  #id = Math.random();
  /** @type {Set<number> | null} the streams that were opened after this one, while it is open */
  #newer = null;

  /** @param {() => void} lost is called when the stream has to close */
  constructor(lost) {
    this.#channel.onmessage = ({ data: { id, open } }) => {
      if (open) this.#newer?.add(id);
      else this.#newer?.delete(id);
      if (this.#newer?.size === MOST_STREAMS) lost();
    };
  }

  take() {
    this.#newer = new Set();
    this.#channel.postMessage({ id: this.#id, open: true });
  }

  give() {
    if (this.#newer) this.#channel.postMessage({ id: this.#id, open: false });
    this.#newer = null;
  }

  close() {
    this.give();
    this.#channel.close();
  }
}
