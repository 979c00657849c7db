// The links of a round, with those that are equal taken together.

/**
 * @param {number[]} links two nodes for each @param {boolean} directed
 * @returns {Map<string, {from: number, to: number, times: number}>}
 */
export function bundles(links, directed) {
  const found = new Map();
  for (let i = 0; i < links.length; i += 2) {
    const [from, to] = directed || links[i] < links[i + 1] ? [links[i], links[i + 1]] : [links[i + 1], links[i]];
    const key = `${from} ${to}`;
    found.set(key, { from, to, times: (found.get(key)?.times ?? 0) + 1 });
  }
  return found;
}
