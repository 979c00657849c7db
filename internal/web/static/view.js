// One run on the screen. Frames come when they come; painting follows the screen.
import { byId, clearCanvas, setText } from "./dom.js";
import { Editor } from "./editor.js";
import { showReplay } from "./files.js";
import { showInspector } from "./inspector.js";
import { Live, drawActors, showBarrier, showInterference } from "./live.js";
import { narrate, showPremise } from "./narration.js";
import { Network } from "./network.js";
import { PANELS } from "./panels.js";
import * as tabs from "./tabs.js";
import { showTransport } from "./transport.js";
import { showWorkers } from "./workers.js";

/** A screen reader is told of a new headline no more often than this. */
const SPEAK_MS = 3000;

export function showNothing() {
  setText("headline", "Nothing is running");
  setText("story", "Change the settings, or pick an example.");
  setText("play", "Play");
  Object.assign(byId("stage").dataset, { state: "", outcome: "" });
  for (const id of ["barrier", "inspector"]) byId(id).hidden = true;
  clearCanvas("network");
}

/** A View is also the host of its panels. */
export class View {
  /** @type {import("./api.js").Frame | undefined} the latest */
  frame;
  live = new Live();
  /** The run has been started again, and the picture is still that of the pass before. */
  rewinding = false;
  /** @type {{furthest: number, last?: number}} what all passes have shown of the run's length */
  #known = { furthest: 0 };
  #panels;
  #ask;
  #stale = false;
  #request = 0;
  #spokenAt = 0;

  /**
   * @param {import("./api.js").Run} run @param {import("./api.js").Settings} asked
   * @param {() => void} ask is called when the query has changed
   */
  constructor(run, asked, ask) {
    this.run = run;
    this.asked = asked;
    this.#ask = ask;
    this.network = new Network(run);
    this.#panels = this.#newPanels();
  }

  /** @returns {Map<string, import("./panels.js").Panel>} */
  #newPanels() {
    return new Map(Object.entries(PANELS).map(([name, Panel]) => [name, new Panel(this)]));
  }

  /**
   * Goes over to another pass through the same nodes, which keep their seats.
   * @param {import("./api.js").Run} run @param {import("./api.js").Settings} asked
   */
  replay(run, asked) {
    if (asked.edits !== this.asked.edits) this.#known = { furthest: 0 };
    [this.run, this.asked, this.rewinding] = [run, asked, true];
    this.live.follow({});
  }

  /** @returns {Record<string, string>} what frames are to have, besides what they always do */
  get query() {
    return { node: String(this.selected ?? ""), live: "1", ...this.#panels.get(tabs.current())?.query };
  }

  /** The editor, while it is open and has a round to edit. */
  get editor() {
    const panel = this.#panels.get(tabs.current());
    return panel instanceof Editor && panel.round && !this.rewinding ? panel : undefined;
  }

  get #showsActors() {
    return this.live.seen || tabs.current() === "actors";
  }

  get selected() {
    return this.network.selected;
  }

  /** @param {number | null} node */
  select(node) {
    this.network.selected = node;
    this.show();
    this.#ask();
  }

  /** @param {Iterable<number> | null} nodes */
  mark(nodes) {
    this.network.marked = [...nodes ?? []];
    this.#request ||= requestAnimationFrame(this.#paint);
  }

  tabChanged() {
    this.mark(null);
    this.show();
    this.#ask();
  }

  /** @param {import("./api.js").Frame} frame */
  receive(frame) {
    if (this.rewinding) {
      if (frame.state === "starting") return;
      this.close();
      [this.#panels, this.rewinding] = [this.#newPanels(), false];
      this.mark(null);
    }
    this.frame = frame;
    this.#known.furthest = Math.max(this.#known.furthest, frame.round ?? 0);
    if (frame.result) this.#known.last = frame.result.rounds;
    this.live.catchUp(frame);
    this.show();
  }

  /** @param {import("./api.js").Activity} activity */
  feel(activity) {
    if (this.rewinding) return;
    this.live.follow(activity);
    if (this.frame) this.live.catchUp(this.frame);
    this.show();
  }

  /** Paints the latest frame, soon. */
  show() {
    this.#stale = true;
    this.#request ||= requestAnimationFrame(this.#paint);
  }

  close() {
    cancelAnimationFrame(this.#request);
    this.#request = 0;
    for (const panel of this.#panels.values()) panel.close?.();
  }

  #paint = (/** @type {number} */ now) => {
    const stale = this.#stale;
    this.#stale = false;
    if (stale && this.frame) {
      this.#showStory(this.frame, now);
      if (this.frame.values) this.#showRound(this.frame, now);
    }
    this.#request = this.network.draw(now, this.#overlay) || this.#stale ? requestAnimationFrame(this.#paint) : 0;
  };

  #overlay = (/** @type {import("./network.js").Scene} */ scene) => {
    const tagged = this.#showsActors ? drawActors(scene, this.live) : new Set();
    this.editor?.draw(scene, tagged);
  };

  /** @param {import("./api.js").Frame} frame @param {number} now */
  #showStory(frame, now) {
    const { state, result } = frame;
    const [headline, story] = narrate(frame);
    setText("headline", headline);
    setText("story", story);
    if (state !== "running" || now - this.#spokenAt > SPEAK_MS) {
      setText("spoken", headline);
      this.#spokenAt = now;
    }
    Object.assign(byId("stage").dataset, { state, outcome: result?.outcome ?? "" });
    showTransport(frame, this.run, this.#known);
    showReplay(frame);
  }

  /** @param {import("./api.js").Frame} frame @param {number} now */
  #showRound(frame, now) {
    showPremise(frame.display);
    showInspector(frame);
    showInterference(this.live, frame);
    showBarrier(this.live, frame, this.#showsActors);
    this.#panels.get(tabs.current())?.show(frame, now);
    byId("stage").classList.toggle("editing", Boolean(this.editor));
    this.network.show(this.#withComingLinks(frame), showWorkers(frame), now);
  }

  /**
   * A frame has the links of the round that is over. Those of a draft, or of a slow round under way, take their place.
   * @param {import("./api.js").Frame} frame
   */
  #withComingLinks(frame) {
    const { round = 0, links, sent } = this.live.activity;
    if (this.editor) return { ...frame, links: this.editor.draft.pairs.flat(), sent: [] };
    return links ? { ...frame, round, links, sent } : frame;
  }
}
