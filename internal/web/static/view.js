// One run on the screen. Frames come when they come; painting follows the screen.
import { byId, clearCanvas, setText } from "./dom.js";
import { Editor } from "./editor.js";
import { showReplay } from "./files.js";
import { counted } from "./format.js";
import { showInspector } from "./inspector.js";
import { Live, drawActors, showBarrier, showInterference } from "./live.js";
import { compare, narrate, premise } from "./narration.js";
import { Network } from "./network.js";
import { showLegend } from "./palette.js";
import { PANELS } from "./panels.js";
import { FEW } from "./seats.js";
import * as tabs from "./tabs.js";
import { tag } from "./tags.js";
import { setExplained } from "./terms.js";
import { showTransport } from "./transport.js";
import { Twin } from "./twin.js";
import { showWorkers } from "./workers.js";

/** A screen reader is told of a new headline no more often than this. */
const SPEAK_MS = 3000;

/** @param {boolean} paired whether there are two networks side by side */
function layOut(paired) {
  for (const id of ["twin", "sizes"]) byId(id).hidden = !paired;
}

export function showNothing() {
  layOut(false);
  setText("headline", "Nothing is running");
  setExplained("story", "Change the settings, or pick an example.");
  setText("play", "Play");
  Object.assign(byId("stage").dataset, { state: "", outcome: "" });
  for (const id of ["barrier", "inspector"]) byId(id).hidden = true;
  clearCanvas("network");
}

/** A View is also the host of its panels. */
export class View {
  /** @type {import("./types.js").Frame | undefined} the latest */
  frame;
  live = new Live();
  /** The run has been started again, and the picture is still that of the pass before. */
  rewinding = false;
  /** @type {{furthest: number, last?: number}} what all passes have shown of the run's length */
  #known = { furthest: 0 };
  /** @type {Twin | undefined} */
  #twin;
  #panels;
  #ask;
  #stale = false;
  #request = 0;
  #spokenAt = 0;

  /**
   * @param {import("./types.js").Run} run @param {import("./types.js").Settings} asked
   * @param {() => void} ask is called when the query has changed
   */
  constructor(run, asked, ask) {
    this.run = run;
    this.asked = asked;
    this.#ask = ask;
    this.network = new Network(run, "network");
    this.#panels = this.#newPanels();
    layOut(false);
  }

  /** @param {import("./types.js").Settings} settings of a run to show beside this one */
  pairWith(settings) {
    this.#twin = new Twin(settings, () => this.show());
    setText("left-size", counted(this.run.nodes, "node"));
    setText("right-size", counted(Number(settings.nodes), "node"));
    clearCanvas("twin");
    layOut(true);
  }

  /** Ends the run beside this one, if there is one. */
  unpair() {
    this.#twin?.close();
  }

  /** @returns {Map<string, import("./panels.js").Panel>} */
  #newPanels() {
    return new Map(Object.entries(PANELS).map(([name, Panel]) => [name, new Panel(this)]));
  }

  /**
   * Goes over to another pass through the same nodes, which keep their seats.
   * @param {import("./types.js").Run} run @param {import("./types.js").Settings} asked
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

  /** @param {import("./types.js").Frame} frame */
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
    if (frame.values && !frame.until) this.#twin?.follow(frame.round);
    this.show();
  }

  /** @param {import("./types.js").Sample} sample */
  receiveSample(sample) {
    if (this.rewinding) return;
    this.live.follow(sample);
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
    const moving = [this.network.draw(now, this.#overlay), this.#twin?.network?.draw(now)].includes(true);
    setText("drawn", this.network.caption);
    this.#request = moving || this.#stale ? requestAnimationFrame(this.#paint) : 0;
  };

  #overlay = (/** @type {import("./network.js").Scene} */ scene) => {
    const tagged = this.#showsActors ? drawActors(scene, this.live) : new Set();
    this.editor?.draw(scene);
    if (this.run.nodes > FEW) return;
    const { labels, node_inputs: inputs } = this.run;
    const numbered = this.#panels.get(tabs.current())?.numbersNodes;
    for (const node of scene.x.keys()) {
      const text = [labels?.[node] ?? (numbered ? String(node) : ""), inputs?.[node]].filter(Boolean).join(": ");
      if (text && !tagged.has(node)) tag(scene, node, text);
    }
  };

  /** @param {import("./types.js").Frame} frame @param {number} now */
  #showStory(frame, now) {
    const { state, result } = frame;
    const [headline, story] = this.#twin && frame.values
      ? compare(frame, this.#twin.frame) : narrate(frame, this.asked);
    setText("headline", headline);
    setExplained("story", this.#twin?.refusal ? `The second network cannot run: ${this.#twin.refusal}.` : story);
    if (state !== "running" || now - this.#spokenAt > SPEAK_MS) {
      setText("spoken", headline);
      this.#spokenAt = now;
    }
    Object.assign(byId("stage").dataset, { state, outcome: result?.outcome ?? "" });
    showTransport(frame, this.run, this.#known);
    showReplay(frame);
  }

  /** @param {import("./types.js").Frame} frame @param {number} now */
  #showRound(frame, now) {
    setExplained("premise", premise(frame.display));
    setText("tab-leader", frame.display.leaders ? "Leader" : "Progress");
    showInspector(frame);
    showInterference(this.live, frame);
    showBarrier(this.live, frame, this.#showsActors);
    this.#panels.get(tabs.current())?.show(frame, now);
    byId("stage").classList.toggle("editing", Boolean(this.editor));
    showLegend(this.network.show(this.#withComingLinks(frame), showWorkers(frame), now));
    if (this.#twin?.frame?.values) this.#twin.network?.show(this.#twin.frame, null, now);
  }

  /**
   * A frame has the links of the round that is over. Those of a draft, or of a slow round under way, take their place.
   * @param {import("./types.js").Frame} frame
   */
  #withComingLinks(frame) {
    const { round = 0, links, sent } = this.live.sample;
    if (this.editor) return { ...frame, links: this.editor.draft.pairs.flat(), sent: [] };
    return links ? { ...frame, round, links, sent } : frame;
  }
}
