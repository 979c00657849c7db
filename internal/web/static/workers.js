// Which worker holds which nodes.
import { byId, element, fill, setText } from "./dom.js";
import { whole } from "./format.js";
import { CATEGORIES } from "./theme.js";

/** @param {number} worker */
export const workerLetter = (worker) => String.fromCharCode(65 + (worker % 26));

/**
 * @param {import("./types.js").Frame} frame
 * @returns {Uint8Array | null} the worker of each node, if the run has workers
 */
export function showWorkers({ workers: placements, values, result, concurrency: { recoveries } }) {
  byId("cluster").hidden = !placements;
  if (!placements) return null;
  // Lost workers stay in the list, so the others keep their letters.
  const names = [...new Set(placements.map(({ worker }) => worker))].sort();
  fill("workers", placements, () => names.map((name, worker) => row(name, worker, placements.filter((p) => p.worker === name))));
  // While the run is paused, the placements know of a recovery before the round does.
  setText("recoveries", `Recoveries: ${whole(result ? recoveries : Math.max(recoveries, placements.filter(({ lost }) => lost).length))}`);
  const holders = new Uint8Array(values.length);
  for (const { worker, first, count } of placements) holders.fill(names.indexOf(worker), first, first + count);
  return holders;
}

/** @param {string} name @param {number} worker @param {import("./types.js").Placement[]} placements */
function row(name, worker, placements) {
  const lost = placements.some((placement) => placement.lost);
  const ranges = placements.filter(({ count }) => count > 0).map(({ first, count }) => (count > 1 ? `${first}–${first + count - 1}` : first));
  const letter = element("b", workerLetter(worker));
  letter.style.background = CATEGORIES[worker % CATEGORIES.length];
  const made = element("li", letter, `${name} ${lost ? "is lost" : `holds ${ranges.join(", ") || "none"}`}`);
  made.classList.toggle("lost", lost);
  return made;
}
