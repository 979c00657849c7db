// The picture of a small network: nodes as vessels, and messages as dots.
import { bundles } from "./bundles.js";
import { font } from "./dom.js";
import { along, disc, inkOn, leaderBadge, leads, link, radiusOf, ring } from "./marks.js";
import { figureOf, sharedClasses } from "./palette.js";
import { CATEGORIES, ON_CATEGORY, colours } from "./theme.js";
import { workerLetter } from "./workers.js";

/** @typedef {import("./network.js").Scene} Scene */
/** @typedef {import("./types.js").Frame} Frame */

/** Links fade, so that fast rewiring shimmers and does not flash. */
const FADE_MS = 70;
/** Messages are shown only if a round lasts long enough to follow them. */
const [SHORTEST_FLIGHT_MS, LONGEST_FLIGHT_MS] = [110, 700];
/** Colours run out, so a class that nodes share has a letter too. There are at most 20. */
const GREEK = "αβγδεζηθικλμνξπρστφψ";

export class CloseUp {
  /** @type {Map<string, {from: number, to: number, times: number, opacity: number, present: boolean}>} */
  #links = new Map();
  /** @type {number[]} how full each node is drawn */
  #levels = [];
  #round = -1;
  #roundAt = 0;
  #flight = 0;
  /** @type {Frame["shows"]} what the messages of the round are about */
  #carrying = "energy";
  /** @type {Frame["shows"]} */
  #showing = "energy";

  /** @param {Frame} frame @param {boolean} directed @param {number} now */
  follow({ round, links, shows, playing }, directed, now) {
    if (round !== this.#round) {
      const lasted = playing ? (now - this.#roundAt) / (round - this.#round) : Infinity;
      this.#flight = lasted < SHORTEST_FLIGHT_MS || round < this.#round ? 0 : Math.min(lasted, LONGEST_FLIGHT_MS);
      [this.#round, this.#roundAt, this.#carrying] = [round, now, this.#showing];
    }
    this.#showing = shows;
    for (const known of this.#links.values()) known.present = false;
    for (const [key, bundle] of bundles(links, directed)) {
      this.#links.set(key, { ...bundle, opacity: this.#links.get(key)?.opacity ?? 0, present: true });
    }
  }

  /** @param {Scene} scene @param {number} now @param {number} elapsed @returns {boolean} whether anything still moves */
  draw(scene, now, elapsed) {
    const part = 1 - Math.exp(-elapsed / FADE_MS);
    const fading = this.#drawLinks(scene, part);
    const flown = (now - this.#roundAt) / this.#flight;
    if (flown < 1 && elapsed < Infinity) this.#drawMessages(scene, flown);
    const { values, shows, estimate, display, trials } = scene.frame;
    // A leader that collects is full with the energy that its estimate calls for.
    const capacity = display.leaders && trials[trials.length - 1].high ? Math.max(estimate - 1, 1) : 1;
    const vessels = shows === "energy" && scene.palette.title === figureOf(scene.frame, shows).name;
    for (let node = values.length - 1; node >= 0; node--) {
      const level = shows === "energy" ? Math.min(1, values[node] / (leads(scene, node) ? capacity : 1)) : 1;
      this.#levels[node] = level + ((this.#levels[node] ?? level) - level) * (1 - part);
      drawNode(scene, node, vessels ? this.#levels[node] : 1);
    }
    return fading || now - this.#roundAt < LONGEST_FLIGHT_MS + FADE_MS;
  }

  /** @param {Scene} scene @param {number} part of the way that opacities move @returns {boolean} whether any link is on its way in or out */
  #drawLinks(scene, part) {
    const { pen, selected } = scene;
    for (const [key, known] of this.#links) {
      known.opacity += (Number(known.present) - known.opacity) * part;
      if (!known.present && known.opacity < 0.02) this.#links.delete(key);
      const chosen = known.from === selected || known.to === selected;
      Object.assign(pen, { globalAlpha: known.opacity * (chosen ? 1 : 0.7), strokeStyle: chosen ? colours.ink : colours.link, lineWidth: chosen ? 2.5 : 1.6 });
      link(scene, known.from, known.to, known.times);
    }
    pen.globalAlpha = 1;
    return [...this.#links.values()].some(({ present, opacity }) => !present || opacity < 0.98);
  }

  /** @param {Scene} scene @param {number} flown from 0 to 1 */
  #drawMessages(scene, flown) {
    const { pen, frame: { links, sent = [] }, radius, directed } = scene;
    const colour = { energy: colours.energy, heard: colours.heard, estimate: colours.link, count: colours.halt, class: colours.link }[this.#carrying];
    const largest = Math.max(...sent);
    links.forEach((from, i) => {
      const size = Math.max(3.5, radius / 5) * Math.sqrt(sent[from] / largest);
      if (size > 0 && !(directed && i % 2)) disc(pen, ...along(scene, from, links[i ^ 1], flown), size, colour);
    });
  }
}

/** @param {Scene} scene @param {number} node @param {number} level how full it is, from 0 to 1 */
function drawNode(scene, node, level) {
  const { pen, frame, palette, holders } = scene;
  const [x, y, radius, leader] = [scene.x[node], scene.y[node], radiusOf(scene, node), leads(scene, node)];
  const shade = palette.shades[palette.shade(node)];
  disc(pen, x, y, radius, colours.well);
  const surface = Math.asin(1 - 2 * level);
  pen.beginPath();
  pen.arc(x, y, radius, surface, Math.PI - surface);
  pen.fillStyle = shade;
  pen.fill();
  ring(pen, x, y, radius, leader ? colours.ink : colours.link, leader ? 3 : 1.2);
  if (node === scene.selected) ring(pen, x, y, radius + 5, colours.ink, 2);

  if (radius >= 11) {
    // The label may straddle the surface, with a colour that suits each side.
    const text = label(frame, node);
    const surfaceY = y + radius * Math.sin(surface);
    pen.font = font(radius * (frame.shows === "energy" || frame.shows === "heard" || text.length > 3 ? 0.56 : 0.9), 600);
    for (const [top, colour] of /** @type {const} */ ([
      [surfaceY - 2 * radius, colours.ink],
      [surfaceY, inkOn(shade)],
    ])) {
      pen.save();
      pen.beginPath();
      pen.rect(x - radius, top, 2 * radius, 2 * radius);
      pen.clip();
      pen.fillStyle = colour;
      pen.fillText(text, x, y + 1, radius * 1.7);
      pen.restore();
    }
  }
  const badge = Math.max(7, radius * 0.3);
  if (holders) {
    disc(pen, x + radius * 0.8, y + radius * 0.8, badge + 2, colours.card);
    disc(pen, x + radius * 0.8, y + radius * 0.8, badge, CATEGORIES[holders[node] % CATEGORIES.length]);
    Object.assign(pen, { fillStyle: ON_CATEGORY, font: font(badge * 1.3, 700) });
    pen.fillText(workerLetter(holders[node]), x + radius * 0.8, y + radius * 0.8 + 1);
  }
  if (leader) leaderBadge(pen, x, y - radius - badge * 0.3, badge);
}

/** @param {Frame} frame @param {number} node */
function label({ shows, values }, node) {
  const value = values[node];
  if (shows === "count" || shows === "estimate") return value ? (value < 1e5 ? String(value) : value.toExponential(1).replace("+", "")) : "?";
  if (shows === "class") return GREEK[sharedClasses(values).get(value) ?? -1] ?? "";
  return value.toFixed(value > 0 && value < 0.0095 ? 3 : 2).replace(/^0(?=\.\d{3})/, "");
}
