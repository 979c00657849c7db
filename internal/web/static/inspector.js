// The card with one node's state and inbox.
import { byId, element, fill, setText } from "./dom.js";
import { counted, figure, tallyText, whole } from "./format.js";

/** @typedef {import("./types.js").Inspection} Inspection */

/** @type {Record<import("./types.js").Field, (node: Inspection) => string>} */
const READINGS = {
  energy: ({ energy }) => figure(energy, 6),
  heard: ({ heard }) => figure(heard, 6),
  estimate: ({ estimate }) => (estimate ? whole(estimate) : "none"),
  class: ({ class_size: size }) => (!size ? "none" : size > 1 ? `shared by ${whole(size)} nodes` : "this node alone"),
  count: ({ count }) => (count ? whole(count) : "unknown"),
};

/** @param {import("./types.js").Frame} frame */
export function showInspector({ node, round, workers, display }) {
  byId("inspector").hidden = !node;
  if (!node) return;
  const { index, label, input, values = [], tally, inbox, received } = node;
  const [leads, alone] = [index < display.leaders, display.leaders === 1];
  const numbered = display.named ? "The number is for you. It is not the node's identifier." : "The number is for you. No node knows one.";
  const name = label ?? (!leads ? `Node ${index}` : alone ? "The leader" : `Leader ${index}`);
  setText("node-name", `${leads ? "★ " : ""}${name}${node.halted ? ", halted" : ""}`);
  const led = alone
    ? "The one node that differs from the start." : "It knows that it leads, but not which leader it is.";
  setText("node-hint", leads ? led : label === undefined ? numbered : "The label is the file's. No node knows it.");
  const rows = [
    ...(input === undefined ? [] : [["Input", input]]),
    ...display.figures.map(({ field, name }) => [name, READINGS[field](node)]),
    ...(tally ? [["Tally", tallyText(tally)]] : []),
    ...values.map(({ name, text }) => [name, text]),
    ["Sent", node.sent ?? "nothing"],
    ...(workers ?? []).filter(({ first, count }) => first <= index && index < first + count).map(({ worker }) => ["Worker", worker]),
  ];
  fill("node-state", rows, () => rows.flatMap(([name, value]) => [element("dt", name), element("dd", value)]));
  setText("inbox-title", round ? `Inbox: ${counted(received, "message")}` : "Inbox: no round yet");
  const lines = received > inbox.length ? [...inbox, `and ${whole(received - inbox.length)} more`] : inbox;
  fill("inbox", lines, () => lines.map((line) => element("li", line)));
}
