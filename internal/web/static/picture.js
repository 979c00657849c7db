// Saves a canvas as a PNG for slides: sharp, opaque, and with its title and key.
import { byId, font, resolution, saveBlob } from "./dom.js";
import { counted, whole } from "./format.js";
import { keyOf } from "./legend.js";
import { disc, ring } from "./marks.js";
import { colours } from "./theme.js";

/** @typedef {import("./legend.js").Entry} Entry */

/** @type {Record<string, {canvas: string, title: string, key: string, note?: string}>} the ids of each picture's parts */
const PICTURES = {
  network: { canvas: "network", title: "headline", key: "legend" },
  chart: { canvas: "chart", title: "headline", key: "chart-title", note: "chart-note" },
  tree: { canvas: "tree-picture", title: "tree-title", key: "tree-key", note: "tree-why" },
};

/** A picture has at least this many pixels across. */
const PIXELS = 1600;
const MARGIN = 14;
/** A note may end by inviting a click, which a slide cannot take. */
const INVITATION = / Choose a [^.]*\.$/;

/** @param {() => import("./view.js").View | undefined} current */
export function connectSaving(current) {
  for (const button of document.querySelectorAll("[data-save], #save-panel")) {
    button.addEventListener("click", () => {
      const view = current();
      if (view?.frame?.values) save(button.getAttribute("data-save") ?? "", view);
    });
  }
}

/** @param {string} name @param {import("./view.js").View} view */
async function save(name, view) {
  const parts = PICTURES[name];
  const source = /** @type {HTMLCanvasElement} */ (byId(parts.canvas));
  const scale = Math.max(2, Math.ceil(PIXELS / source.clientWidth));
  resolution.least = scale;
  view.show();
  await new Promise(requestAnimationFrame); // which comes after the view's own
  const [{ protocol, adversary, nodes }, round] = [view.run, view.frame?.round ?? 0];

  const sheet = new Sheet(source.clientWidth);
  sheet.write(byId(parts.title).innerText, 16, 700, colours.ink);
  sheet.write(`${protocol}, ${counted(nodes, "node")}, ${adversary} links, round ${whole(round)}`, 11, 400, colours.muted);
  sheet.paste(source);
  sheet.key(keyOf(parts.key));
  if (parts.note) sheet.write(byId(parts.note).innerText.replace(INVITATION, ""), 11, 400, colours.muted);
  const picture = sheet.print(scale);
  resolution.least = 0;
  view.show();

  picture.toBlob((png) => png && saveBlob(png, `headcount-${name}-${protocol}-${nodes}-round-${round}.png`));
}

/** A Sheet sets its parts one under the other. It paints them last, since only then is its height known. */
class Sheet {
  #canvas = document.createElement("canvas");
  #pen = /** @type {CanvasRenderingContext2D} */ (this.#canvas.getContext("2d"));
  /** @type {(() => void)[]} */ #strokes = [];
  #width;
  #x = 0;
  #y = 0;

  /** @param {number} width */
  constructor(width) {
    this.#width = width;
  }

  /** @param {string} text @param {number} size @param {number} weight @param {string} colour */
  write(text, size, weight, colour) {
    for (const word of text.split(/\s+/)) this.#set(word, font(size, weight), colour, { height: size * 1.4, gap: size * 0.3 });
    this.#endLine(size * 1.4);
  }

  /** @param {HTMLCanvasElement} source */
  paste(source) {
    const y = this.#y + 4;
    this.#strokes.push(() => this.#pen.drawImage(source, 0, y, this.#width, source.clientHeight));
    this.#y += source.clientHeight + 10;
  }

  /** @param {Entry[]} entries */
  key(entries) {
    for (const { text, shades, line, strong } of entries) {
      const width = !shades ? 0 : shades.length > 1 ? 60 : 12;
      const [x, y] = this.#set(text, font(11, strong ? 700 : 400), colours.ink, { height: 17, gap: 10, indent: width && width + 4 });
      if (shades) this.#strokes.push(() => drawSwatch(this.#pen, x, y, width, shades, line));
    }
    this.#endLine(19);
  }

  /** @param {number} scale @returns {HTMLCanvasElement} */
  print(scale) {
    const [canvas, pen] = [this.#canvas, this.#pen];
    Object.assign(canvas, { width: (this.#width + 2 * MARGIN) * scale, height: Math.ceil(this.#y + 2 * MARGIN) * scale });
    Object.assign(pen, { fillStyle: colours.card, textBaseline: "middle" });
    pen.fillRect(0, 0, canvas.width, canvas.height);
    pen.setTransform(scale, 0, 0, scale, MARGIN * scale, MARGIN * scale);
    for (const stroke of this.#strokes) stroke();
    return canvas;
  }

  /**
   * Sets text that stays on one line.
   * @param {string} text @param {string} face @param {string} colour @param {{height: number, gap: number, indent?: number}} room
   * @returns {[x: number, y: number]} where its indent begins
   */
  #set(text, face, colour, { height, gap, indent = 0 }) {
    this.#pen.font = face;
    const width = indent + this.#pen.measureText(text).width;
    if (this.#x + width > this.#width) this.#endLine(height);
    const [x, y] = [this.#x, this.#y + height / 2];
    this.#strokes.push(() => Object.assign(this.#pen, { font: face, fillStyle: colour }).fillText(text, x + indent, y, this.#width - indent));
    this.#x += width + gap;
    return [x, y];
  }

  /** @param {number} height */
  #endLine(height) {
    if (this.#x > 0) [this.#x, this.#y] = [0, this.#y + height];
  }
}

/** @param {CanvasRenderingContext2D} pen @param {number} x @param {number} y @param {number} width @param {string[]} shades @param {boolean} [line] */
function drawSwatch(pen, x, y, width, shades, line) {
  if (shades.length === 1 && !line) {
    disc(pen, x + 6, y, 5.5, shades[0]);
    ring(pen, x + 6, y, 5.5, colours.line, 1);
    return;
  }
  const height = line ? 3 : 10;
  shades.forEach((shade, i) => {
    const start = (i * width) / shades.length;
    Object.assign(pen, { fillStyle: shade }).fillRect(x + start, y - height / 2, width - start, height);
  });
}
