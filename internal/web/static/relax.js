// Untangles the seats of a small network whose links stay for a while.

const SWEEPS = 200;

/**
 * @param {number[][]} around the neighbours of each node @param {number} from
 * @returns {number[]} the number of links from that node to each
 */
function distances(around, from) {
  const hops = around.map((_, node) => (node === from ? 0 : Infinity));
  const reached = [from];
  for (const node of reached) {
    for (const next of around[node].filter((other) => hops[other] === Infinity)) {
      hops[next] = hops[node] + 1;
      reached.push(next);
    }
  }
  return hops;
}

/**
 * Moves seats until their distances are near those in the graph, by stress
 * majorization. It uses no randomness, so a graph always looks the same.
 * @param {Float32Array} seats @param {number[][]} around
 */
export function relax(seats, around) {
  const hops = around.map((_, node) => distances(around, node));
  const points = around.map((_, node) => ({ x: seats[2 * node] * 3, y: seats[2 * node + 1] * 3 }));
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    points.forEach((point, node) => {
      let [x, y, total] = [0, 0, 0];
      points.forEach((other, index) => {
        if (index === node) return;
        const apart = Math.hypot(point.x - other.x, point.y - other.y) || 1;
        // Nodes that would overlap count for more.
        const [wanted, weight] = apart < 0.8 ? [1, 3] : [hops[node][index], hops[node][index] ** -2];
        x += weight * (other.x + (wanted * (point.x - other.x)) / apart);
        y += weight * (other.y + (wanted * (point.y - other.y)) / apart);
        total += weight;
      });
      Object.assign(point, { x: x / total, y: y / total });
    });
  }
  const [xs, ys] = [stretched(points.map(({ x }) => x)), stretched(points.map(({ y }) => y))];
  return Float32Array.from(xs.flatMap((x, node) => [x, ys[node]]));
}

/** @param {number[]} values @returns {number[]} the same from -1 to 1, unless they hardly differ */
function stretched(values) {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  return values.map((value) => (2 * value - low - high) / Math.max(high - low, 1.5));
}
