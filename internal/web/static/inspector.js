// The card with one node's state and inbox.
import { byId, element, fill, setText } from "./dom.js";
import { counted, figure, whole } from "./format.js";

/** @param {import("./api.js").Frame} frame */
export function showInspector({ node, round, workers }) {
  byId("inspector").hidden = !node;
  if (!node) return;
  const { index, inbox, received } = node;
  setText("node-name", index ? `Node ${index}` : "★ The leader");
  setText("node-hint", index ? "The number is for you. No node knows one." : "The one node that differs from the start.");
  const rows = [
    ...(node.class ? [["Class", node.class]] : [["Energy", figure(node.energy, 6)], ["Most heard of", figure(node.heard, 6)]]),
    ["Count", node.count ? whole(node.count) : "unknown"],
    ["Sent", node.sent ?? "nothing"],
    ...(workers ?? []).filter(({ first, count }) => first <= index && index < first + count).map(({ worker }) => ["Worker", worker]),
  ];
  fill("node-state", rows, () => rows.flatMap(([name, value]) => [element("dt", name), element("dd", value)]));
  setText("inbox-title", round ? `Inbox: ${counted(received, "message")}` : "Inbox: no round yet");
  const lines = received > inbox.length ? [...inbox, `and ${whole(received - inbox.length)} more`] : inbox;
  fill("inbox", lines, () => lines.map((line) => element("li", line)));
}
