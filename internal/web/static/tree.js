// The tab with the history tree: whose view is shown, the chosen class, and scrolling.
import { byId, clearCanvas, element, fill, setText } from "./dom.js";
import { capitalised } from "./format.js";
import { showKey } from "./legend.js";
import { aboutClass, aboutTree, sumOf, viewOf } from "./proof.js";
import { withTerms } from "./terms.js";
import { Grid, drawTree, treeKey } from "./treepicture.js";

/** @typedef {import("./types.js").Tree} Tree */
/** @typedef {{level: number, place: number}} Spot of a class in the tree */

export class TreePanel {
  query = { tree: "1" };
  /** The text names nodes, so the network has to. */
  numbersNodes = true;
  #host;
  #closed = new AbortController();
  /** @type {Grid | undefined} */ #grid;
  /** @type {Spot | null} */ #chosen = null;
  /** Where the tree would scroll to by itself. It does so until the visitor scrolls elsewhere or chooses a class. */
  #lead = 0;
  #follows = true;

  /** @param {import("./panels.js").Host} host */
  constructor(host) {
    this.#host = host;
    const [frame, canvas, { signal }] = [byId("tree-frame"), byId("tree-picture"), this.#closed];
    canvas.addEventListener("click", ({ offsetX, offsetY }) => this.#choose(this.#grid?.spotAt(offsetX + frame.scrollLeft, offsetY + frame.scrollTop) ?? null), { signal });
    canvas.addEventListener("keydown", (event) => this.#press(event), { signal });
    frame.addEventListener("scroll", () => {
      this.#follows = Math.abs(frame.scrollTop - this.#lead) < 2;
      host.show();
    }, { signal });
  }

  close() {
    this.#closed.abort();
  }

  /** @param {import("./types.js").Frame} frame */
  show({ tree, display: { tree_nodes: limit, leaders }, values: { length: nodes } }) {
    const lacking = !limit ? "The nodes of this protocol keep no history tree." : nodes > limit ? `The tree is drawn for up to ${limit} nodes.` : "";
    setText("tree-lacking", lacking);
    byId("tree-none").hidden = !lacking;
    byId("tree-shown").hidden = byId("save-panel").hidden = Boolean(lacking);
    if (!tree) return; // a frame from before the tab was opened

    const [viewer, chosen, last] = [this.#host.selected ?? 0, this.#chosen, tree.levels.length - 1];
    const seen = viewOf(tree, viewer);
    const name = (/** @type {number} */ node) => this.#host.run.labels?.[node] ?? String(node);
    const [who, classes] = [viewer || leaders !== 1 ? `node ${name(viewer)}` : "the leader", tree.levels.flat().length];
    const known = seen.reduce((sum, level) => sum + level.size, 0);
    setText("tree-title", `${capitalised(who)} has seen ${known} of ${classes} classes after round ${last}`);
    const sum = viewer ? "" : sumOf(tree);
    const [heading, text] = chosen
      ? aboutClass(tree, chosen, { seen, viewer, who, name, leaders }) : aboutTree(tree, viewer);
    fill("tree-why", [sum, heading, text], () =>
      [element("b", [sum, heading].join(" ").trim()), " ", ...withTerms(text)]);
    showKey("tree-key", treeKey(tree, viewer === 0));
    this.#host.mark(chosen && tree.levels[chosen.level][chosen.place].nodes);

    const frame = byId("tree-frame");
    const grid = (this.#grid = new Grid(tree, nodes, frame.clientWidth, frame.clientHeight));
    Object.assign(byId("tree-sheet").style, { width: `${grid.width}px`, height: `${grid.height}px` });
    Object.assign(byId("tree-picture").style, { width: `${frame.clientWidth}px`, height: `${frame.clientHeight}px` });
    const focus = (viewer ? undefined : tree.total) ?? last;
    this.#lead = Math.round(Math.max(0, Math.min(grid.y(focus) - frame.clientHeight * 0.6, grid.height - frame.clientHeight)));
    if (this.#follows && !chosen) frame.scrollTop = this.#lead;

    const { pen, height } = clearCanvas("tree-picture");
    pen.translate(-frame.scrollLeft, -frame.scrollTop);
    drawTree({ pen, tree, grid, seen, viewer, chosen }, frame.scrollTop, frame.scrollTop + height);
  }

  /** @param {Spot | null} spot choosing the same again lets it go */
  #choose(spot) {
    this.#chosen = spot?.level === this.#chosen?.level && spot?.place === this.#chosen?.place ? null : spot;
    this.#host.show();
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const [grid, from, frame] = [this.#grid, this.#chosen, byId("tree-frame")];
    if (event.key === "Escape" && from) {
      event.stopPropagation(); // the chosen node stays
      this.#choose(null);
    }
    if (!grid || !event.key.startsWith("Arrow")) return;
    event.preventDefault();
    const spot = from ? neighbour(grid.tree, from, event.key) : { level: grid.tree.total ?? 0, place: 0 };
    if (!grid.tree.levels[spot.level]?.[spot.place]) return;
    this.#choose(spot);
    frame.scrollTo(grid.x(spot.level, spot.place) - frame.clientWidth / 2, grid.y(spot.level) - frame.clientHeight / 2);
  }
}

/** @param {Tree} tree @param {Spot} spot @param {string} arrow @returns {Spot} which may be outside the tree */
function neighbour({ levels }, { level, place }, arrow) {
  if (arrow === "ArrowUp") return { level: level - 1, place: levels[level][place].parent };
  if (arrow === "ArrowDown") return { level: level + 1, place: levels[level + 1]?.findIndex(({ parent }) => parent === place) };
  return { level, place: place + (arrow === "ArrowLeft" ? -1 : 1) };
}
