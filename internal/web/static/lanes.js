// What the timeline has in each row, and the round under way in the shape of one that is over.

/** @typedef {import("./types.js").TimedRound} TimedRound */
/** @typedef {import("./types.js").Lane} Lane */
/** @typedef {import("./types.js").Activity} Activity */
/** @typedef {{elapsed: number, nodes: string, counts: Record<string, number>}} Moment a sample, so long after the release */
/**
 * @typedef {object} Row
 * @property {string} label
 * @property {number} [node] if the row is always the same node's
 * @property {boolean} [apart] whether it begins a group
 * @property {(round: TimedRound) => Lane | undefined} laneIn
 */

/** Up to this many nodes each have a row. */
export const FEW_LANES = 16;
const SLOWEST = ["Last", "2nd last", "3rd last"];
const [CRASHED, STEPS] = [5, 48];

/** @type {Record<string, Activity>} by its letter in a sample */
const ACTIVITIES = { w: "waiting", r: "released", d: "delayed", s: "stepping", c: "restarting", h: "held" };

/** @param {string} nodes as in a sample @param {number} node */
export const activityOf = (nodes, node) => ACTIVITIES[nodes[node].toLowerCase()];

/** @param {string} nodes as in a sample @param {number} node */
export const hasCrashed = (nodes, node) => nodes[node] < "a";

/** @param {string} nodes as in a sample @param {RegExp} letter @returns {number[]} the nodes that have it */
export const nodesWith = (nodes, letter) => Array.from(nodes.matchAll(letter), ({ index = 0 }) => index);

/** @param {number} elapsed @param {string} nodes as in a sample @returns {Moment} */
export function momentOf(elapsed, nodes) {
  /** @type {Record<string, number>} */
  const counts = { waiting: 0 };
  for (let node = 0; node < nodes.length; node++) {
    const activity = activityOf(nodes, node);
    counts[activity] = (counts[activity] ?? 0) + 1;
  }
  return { elapsed, nodes, counts };
}

/**
 * In a crowd, rows go to the nodes that matter: the first, the chosen one, the last to arrive, and those that crashed.
 * @param {{n: number, selected: number | null, crashes: boolean, sampled?: number[]}} run sampled is set if no others
 *   are timed
 * @returns {Row[]}
 */
export function rowsFor({ n, selected, crashes, sampled }) {
  const own = (/** @type {number} */ node) => ({
    label: `Node ${node}`, node,
    laneIn: (/** @type {TimedRound} */ { nodes, chosen }) => [chosen, ...nodes].find((lane) => lane?.node === node),
  });
  /** @param {string[]} labels @param {"slowest" | "crashed"} list */
  const shared = (labels, list) => labels.map((label, place) => ({
    label, apart: place === 0, laneIn: (/** @type {TimedRound} */ round) => round[list]?.[place],
  }));
  if (n <= FEW_LANES) return [...Array(n).keys()].map(own);
  const some = [...new Set([0, ...sampled?.slice(0, FEW_LANES) ?? [], selected ?? 0])].map(own);
  if (sampled) return some;
  return [...some, ...shared(SLOWEST, "slowest"),
    ...shared(crashes ? ["Crashed", ...Array(CRASHED - 1).fill("")] : [], "crashed")];
}

/**
 * The moments are samples, so a change is placed where it was first seen.
 * @param {number} round @param {Moment[]} moments @param {number} elapsed
 * @param {number[]} wanted the nodes that need a lane
 * @returns {TimedRound}
 */
export function roundSoFar(round, moments, elapsed, wanted) {
  const { nodes } = moments[moments.length - 1];
  const first = moments.find(({ counts }) => counts.waiting)?.elapsed ?? elapsed;
  const times =
    { round, released_ns: 0, prepared_ns: 0, first_arrival_ns: first, last_arrival_ns: elapsed, end_ns: elapsed };
  if (!nodes) return { ...times, nodes: [], crashes: 0 };
  const laneOf = (/** @type {number} */ node) => ({
    node,
    crashed: hasCrashed(nodes, node),
    parts: moments.map((moment, i) =>
      ({ activity: activityOf(moment.nodes, node), until_ns: moments[i + 1]?.elapsed ?? elapsed }))
      .filter(({ activity }, i, parts) => activity !== parts[i + 1]?.activity),
  });
  const [missing, crashed] = [nodesWith(nodes, /[^w]/gi), nodesWith(nodes, /[A-Z]/g)];
  return {
    ...times, nodes: wanted.map(laneOf), crashes: crashed.length, crashed: crashed.slice(0, CRASHED).map(laneOf),
    // Once so few are missing, they are sure to be the last.
    slowest: missing.length <= SLOWEST.length ? missing.map(laneOf) : [],
    crowd: crowdOf(moments, elapsed),
  };
}

/** @param {Moment[]} moments @param {number} elapsed @returns {import("./types.js").Crowd} */
function crowdOf(moments, elapsed) {
  /** @type {import("./types.js").Crowd} */
  const crowd = { busy: {}, arrivals: Array(STEPS).fill(0) };
  const stepOf = (/** @type {number} */ time) => Math.min(Math.floor((time / elapsed) * STEPS) || 0, STEPS - 1);
  moments.forEach(({ elapsed: seen, counts }, i) => {
    crowd.arrivals[stepOf(seen)] += counts.waiting - (moments[i - 1]?.counts.waiting ?? 0);
    for (const activity of Object.values(ACTIVITIES).filter((name) => name !== "waiting")) {
      if (counts[activity]) crowd.busy[activity] ??= Array(STEPS).fill(0);
      crowd.busy[activity]?.fill(counts[activity] ?? 0, i && stepOf(seen));
    }
  });
  return crowd;
}
