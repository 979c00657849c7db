// Where nodes sit, as x and y in turn, each from -1 to 1. Node 0, which leads if any node does, has the first seat.
import { relax } from "./relax.js";

/** Up to this many nodes are drawn one by one, with their figures and messages. */
export const FEW = 40;

const TURN = 2 * Math.PI;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/** @typedef {import("./types.js").Plan["shape"]} Shape */
/** @typedef {(place: number) => [radius: number, angle: number]} Curve clockwise from the top */

/** @param {number[]} order the nodes, by their place on the curve @param {Curve} curve */
function along(order, curve) {
  const seats = new Float32Array(2 * order.length);
  order.forEach((node, place) => {
    const [radius, angle] = curve(place);
    seats.set([radius * Math.sin(angle), -radius * Math.cos(angle)], 2 * node);
  });
  return seats;
}

/**
 * The middle is kept clear for the leader.
 * @param {number} part of the area
 */
const radiusOf = (part) => Math.sqrt(0.006 + 0.994 * part);

/** @param {number} n @returns {Curve} a sunflower's, which fills a disc evenly */
const sunflower = (n) => (place) => [place && radiusOf(place / (n - 1)), place * GOLDEN_ANGLE];

/** @param {number} n @returns {Curve} outwards from the leader, in equal steps */
const spiral = (n) => (place) => {
  const radius = place && radiusOf(place / (n - 1));
  return [radius, radius * Math.sqrt(Math.PI * n) * 1.5];
};

/** @param {number} n @returns {Curve} out along one track of a spiral, and back along the next */
const loop = (n) => (place) => {
  const turns = Math.sqrt(n / Math.PI) * 0.42;
  const outwards = place <= n / 2;
  const radius = radiusOf((2 * (outwards ? place : n - place)) / n);
  return [place && (radius + (outwards ? 0 : 0.5 / turns)) / (1 + 0.5 / turns), radius * turns * TURN];
};

/** @param {Shape} shape @param {number} n @returns {Curve} */
function curveFor(shape, n) {
  const chain = shape === "path";
  if (n === 1) return () => [0, 0];
  if (n > FEW) return chain ? spiral(n) : shape === "ring" ? loop(n) : sunflower(n);
  if (shape === "star") return (place) => [Math.min(place, 1), (TURN * place) / (n - 1)];
  // A path leaves a gap in the circle, between the leader and its far end.
  return (place) => [1, (TURN * place) / (chain ? n + 0.7 : n)];
}

/**
 * Seats that do not depend on the links.
 * @param {Shape} shape @param {number} n
 */
export const fixedSeats = (shape, n) => along([...Array(n).keys()], curveFor(shape, n));

/** @param {number} n @param {number[]} links */
function neighbours(n, links) {
  const lists = Array.from({ length: n }, () => /** @type {number[]} */ ([]));
  for (let i = 0; i < links.length; i += 2) {
    lists[links[i]].push(links[i + 1]);
    lists[links[i + 1]].push(links[i]);
  }
  return lists;
}

/**
 * Seats in the order of a path or a ring.
 * @param {Shape} shape @param {number} n @param {number[]} links @returns {Float32Array | null} none if an edit has made them neither
 */
export function chainSeats(shape, n, links) {
  const around = neighbours(n, links);
  const order = new Set([0]);
  for (const node of order) order.add(around[node].find((next) => !order.has(next)) ?? node);
  return order.size < n ? null : along([...order], curveFor(shape, n));
}

/**
 * Seats in rings around the leader, by distance from it. Each branch has a
 * wedge as wide as its leaves need, so that a tree's links do not cross. A
 * small network is then relaxed into its own shape.
 * @param {number} n @param {number[]} links @returns {Float32Array | null} none if the links do not connect the nodes
 */
export function treeSeats(n, links) {
  const around = neighbours(n, links);
  const [order, parent, depth] = [[0], new Int32Array(n).fill(-1), new Int32Array(n)];
  parent[0] = 0;
  for (const node of order) {
    for (const next of around[node].filter((other) => parent[other] < 0)) {
      [parent[next], depth[next]] = [node, depth[node] + 1];
      order.push(next);
    }
  }
  if (order.length < n) return null;
  const leaves = new Float64Array(n);
  for (const node of order.slice(1).reverse()) leaves[parent[node]] += leaves[node] ||= 1;
  const [start, free] = [new Float64Array(n), new Float64Array(n)];
  for (const node of order.slice(1)) {
    start[node] = free[node] = free[parent[node]];
    free[parent[node]] += leaves[node];
  }
  const deepest = Math.max(depth[order[n - 1]], 1);
  const seats = along(order, (place) => {
    const node = order[place];
    // Most of a crowd is at a few depths, so there a ring is as wide as it is full.
    const radius = n > FEW ? place && radiusOf(place / (n - 1)) : (depth[node] / deepest) ** 0.75;
    return [radius, (TURN * (start[node] + leaves[node] / 2)) / (leaves[0] || 1)];
  });
  return n > FEW ? seats : relax(seats, around);
}
