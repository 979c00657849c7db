// The visitor as the adversary: choosing the links of the next round, by pointer or by keyboard.
import { byId, setText } from "./dom.js";
import { Draft, parseEdits } from "./draft.js";
import { counted, whole } from "./format.js";
import { link } from "./marks.js";
import { ring } from "./tags.js";
import { colours } from "./theme.js";

const field = /** @type {HTMLTextAreaElement} */ (byId("draft"));

/** An Editor is the panel of the tab Links, and draws on the network while that tab is open. */
export class Editor {
  draft = new Draft();
  /** The round that the draft is for, or 0 while there is nothing to edit. */
  round = 0;
  /** What the draft began as. */
  #start = new Draft();
  /** What is wrong with the text in the field, if anything. */
  #typo = "";
  /** @type {number | null} the first end of a link that is being chosen */ #anchor = null;
  /** @type {number | null} the node that the keyboard is at */ #cursor = null;
  /** @type {{x: number, y: number} | null} */ #pointer = null;
  #host;

  /** @param {import("./panels.js").Host} host */
  constructor(host) {
    this.#host = host;
  }

  get numbersNodes() {
    return this.round > 0;
  }

  get changed() {
    return this.round > 0 && (this.#typo !== "" || String(this.draft) !== String(this.#start));
  }

  /** Why the draft cannot be played, or null. */
  get flaw() {
    return this.#typo ? { text: this.#typo, nodes: [] } : this.draft.flaw(this.#host.run.nodes, this.#host.run.delta);
  }

  /** @param {import("./types.js").Frame} frame */
  show(frame) {
    const { run, asked } = this.#host;
    const edits = parseEdits(asked.edits);
    const round = run.editable && frame.state === "paused" ? frame.round + 1 : 0;
    if (round !== this.round) {
      const earlier = edits.has(round) && Draft.parse(edits.get(round) ?? "", run.nodes);
      [this.round, this.#start] = [round, earlier instanceof Draft ? earlier : new Draft(round ? frame.links : [])];
      this.reset();
    }
    const flaw = round ? this.flaw : null;
    byId("editing").hidden = !round;
    byId("edit-pause").hidden = !run.editable || !frame.playing || Boolean(frame.result);
    setText("edit-hint", this.#hint(frame));
    setText("edit-play", `Play round ${whole(round)} with these links`);
    setText("edit-verdict", flaw?.text ?? `${counted(this.draft.pairs.length, "link")}: connected, and no node has more than Δ = ${run.delta}.`);
    byId("edit-verdict").className = flaw ? "error" : "hint";
    byId("edit-play").toggleAttribute("disabled", Boolean(flaw));
    byId("edit-reset").toggleAttribute("disabled", !this.changed);
    byId("edited").hidden = !edits.size;
    const rounds = [...edits.keys()].map(whole);
    setText("edited-rounds", `You chose the links of ${rounds.length > 5 ? counted(rounds.length, "round") : `round${rounds.length > 1 ? "s" : ""} ${rounds.join(", ")}`}.`);
  }

  /** @param {import("./types.js").Frame} frame */
  #hint({ result }) {
    const { run, asked } = this.#host;
    if (asked.file) return "The file gives all the links. Stop using it to choose them yourself.";
    if (!run.editable) {
      return "You can choose the links of up to 40 nodes, if links are two-way and connect the nodes in every round.";
    }
    if (result) return "The run has ended. Go back to choose the links of a round.";
    if (!this.round) return "While the run is paused, you can choose the links of the next round.";
    const lasts = run.rewire_every === 0 ? "Your links stay until you change them." : "Your links stay until the adversary next rewires.";
    return `Click two nodes, or drag from one to the other, to add or cut their link. The arrow keys and Enter do the same. ${lasts}`;
  }

  /** @param {Draft} [draft] */
  reset(draft = new Draft(this.#start.pairs.flat())) {
    [this.draft, this.#anchor] = [draft, null];
    this.#publish();
  }

  #publish() {
    [this.#typo, field.value] = ["", String(this.draft)];
    this.#host.show();
  }

  /** Takes the draft from the field. */
  read() {
    const parsed = Draft.parse(field.value, this.#host.run.nodes);
    if (typeof parsed === "string") this.#typo = parsed;
    else [this.draft, this.#typo] = [parsed, ""];
    this.#host.show();
  }

  /**
   * Chooses an end of a link. The second adds it or cuts it.
   * @param {number | null} node
   */
  choose(node) {
    const anchor = this.#anchor;
    this.#anchor = anchor === null ? node : null;
    if (anchor !== null && node !== null && node !== anchor) {
      this.draft.toggle(anchor, node);
      setText("spoken", `Link ${anchor} to ${node} ${this.draft.has(anchor, node) ? "added" : "cut"}`);
    }
    this.#publish();
  }

  /**
   * The end of a drag is a choice too, unless it is where the drag began.
   * @param {number | null} node
   */
  release(node) {
    if (this.#anchor !== null && node !== this.#anchor) this.choose(node);
  }

  /** @param {{x: number, y: number} | null} pointer */
  point(pointer) {
    [this.#pointer, this.#cursor] = [pointer, null];
    if (this.#anchor !== null) this.#host.show();
  }

  /** @param {number} step from one node's number to the next */
  move(step) {
    const { nodes } = this.#host.run;
    [this.#cursor, this.#pointer] = [this.#cursor === null ? 0 : (this.#cursor + step + nodes) % nodes, null];
    setText("spoken", `Node ${this.#cursor}`);
    this.#host.show();
  }

  enter() {
    this.choose(this.#cursor);
  }

  /**
   * The picture already has the draft's links. This stresses the new ones.
   * @param {import("./network.js").Scene} scene
   */
  draw(scene) {
    const { pen, x, y } = scene;
    const [anchor, cursor] = [this.#anchor, this.#cursor];
    Object.assign(pen, { globalCompositeOperation: "destination-over", strokeStyle: colours.halt, lineWidth: 4 });
    for (const [u, v] of this.draft.pairs) if (!this.#start.has(u, v)) link(scene, u, v);
    const end = cursor === null ? this.#pointer : { x: x[cursor], y: y[cursor] };
    pen.setLineDash([6, 6]);
    if (anchor !== null && end) {
      pen.beginPath();
      pen.moveTo(x[anchor], y[anchor]);
      pen.lineTo(end.x, end.y);
      Object.assign(pen, { lineWidth: 2 }).stroke();
    }
    Object.assign(pen, { strokeStyle: colours.line, lineWidth: 1.5 });
    for (const [u, v] of this.#start.pairs) if (!this.draft.has(u, v)) link(scene, u, v);
    pen.setLineDash([]);
    pen.globalCompositeOperation = "source-over";
    for (const node of this.flaw?.nodes ?? []) ring(scene, node, colours.error);
    if (cursor !== null) ring(scene, cursor, colours.ink);
    if (anchor !== null) ring(scene, anchor, colours.halt);
  }
}
