// What a history tree says, in words.
import { counted } from "./format.js";

/** @typedef {import("./types.js").Tree} Tree */

/**
 * A node's view is all that its class leads to, through parents and through what was heard.
 * @param {Tree} tree @param {number} node @returns {Set<number>[]} the places in it, by level
 */
export function viewOf({ levels }, node) {
  const seen = [new Set([levels[levels.length - 1].findIndex(({ nodes }) => nodes.includes(node))])];
  for (const level of levels.slice(1).reverse()) {
    seen.unshift(new Set([...seen[0]].flatMap((place) => [level[place].parent, ...level[place].heard ?? []])));
  }
  return seen;
}

/** @param {Tree} tree @param {number} viewer @returns {[heading: string, text: string]} */
export function aboutTree({ total, why = "" }, viewer) {
  if (viewer) return ["This is one node's view.", "It has all that a chain of messages has brought to the node. Close the node's card to see the leader's view and its proof."];
  if (total === undefined) {
    return ["Each bar is a class:", "nodes that have heard the same so far. Its width is its true size, which no node can see. " +
      "Each round adds a level. Choose a class to mark its nodes, or a node to see its view."];
  }
  return ["", `${why} Choose a class to see why it has its size.`];
}

/** @param {Tree} tree @returns {string} the sum that gives the count, or "" while there is none */
export function sumOf({ levels, total }) {
  if (total === undefined) return "";
  const sizes = levels[total].flatMap(({ proof }) => (proof?.sized ? proof.least : []));
  return `Level ${total}: ${sizes.length > 1 ? `${sizes.join(" + ")} = ` : ""}${counted(sizes.reduce((a, b) => a + b, 0), "node")}.`;
}

/**
 * @param {Tree} tree @param {import("./tree.js").Spot} spot
 * @param {{seen: Set<number>[], viewer: number, who: string, name: (node: number) => string, leaders: number}} view
 * @returns {[heading: string, text: string]}
 */
export function aboutClass({ levels }, { level, place }, { seen, viewer, who, name, leaders }) {
  const { nodes, proof } = levels[level][place];
  const listed = nodes.length > 6
    ? counted(nodes.length, "node") : `node${nodes.length > 1 ? "s" : ""} ${nodes.map(name).join(", ")}`;
  const heading = `Level ${level}, ${nodes[0] === 0 && leaders === 1 ? "the leader" : listed}.`;
  if (!seen[level].has(place)) return [heading, `No chain of messages has led from this class to ${who} yet, so it is not in the view.`];
  if (viewer || !proof) {
    const size = viewer ? "" : " It has no figure for its size.";
    return [heading, `It is in the view of ${who}, which knows what its nodes heard.${size}`];
  }
  const children = (levels[level + 1] ?? []).flatMap((child) =>
    (child.parent === place && child.proof?.sized ? child.proof.least : []));
  const addsUp = proof.sized && children.length > 1 && children.reduce((a, b) => a + b) === proof.least;
  const sum = addsUp ? ` Its children add up to ${children.join(" + ")} = ${proof.least}.` : "";
  return [heading, proof.why + sum];
}
