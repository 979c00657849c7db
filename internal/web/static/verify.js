// The button Verify: the search for a network that breaks the script in the editor.
import * as api from "./api.js";
import { byId, setText } from "./dom.js";
import { counted, sentence } from "./format.js";
import * as script from "./script.js";
import { inPageWords } from "./settings.js";

/** @typedef {import("./types.js").Progress} Progress */

const bar = /** @type {HTMLProgressElement} */ (byId("verify-progress"));
/** @type {AbortController | undefined} set while a search is under way */
let search;

/** @param {number} nodes */
const breaksIt = (nodes) => `A network of ${counted(nodes, "node")} breaks it.`;

/** @param {Progress} progress */
function soFar({ networks, proved = [], broken }) {
  if (broken) return `${breaksIt(broken)} Looking for a smaller one…`;
  return `${counted(networks, "network")} tried.${proved.length ? ` No network of ${proved.join(", ")} nodes breaks it.` : ""}`;
}

/** @param {boolean} on */
function showSearching(on) {
  setText("script-verify", on ? "Stop" : "Verify");
  Object.assign(bar, { hidden: !on, value: 0 });
}

/** @returns {boolean} whether there was a search to stop */
export function stop() {
  search?.abort();
  return Boolean(search);
}

/**
 * @param {import("./types.js").Settings} settings
 * @returns {Promise<Progress["counterexample"]>} if there is one
 */
export async function start(settings) {
  search = new AbortController();
  showSearching(true);
  script.report("Searching…");
  /** @type {Progress | api.Refusal | undefined} */
  let latest;
  try {
    for await (latest of api.verify(settings, search.signal)) {
      if ("error" in latest) break;
      bar.value = latest.done;
      setText("script-report", soFar(latest));
    }
  } catch (error) {
    if (!(error instanceof api.Unreachable)) throw error;
  } finally {
    showSearching(false);
  }
  const stopped = search.signal.aborted;
  search = undefined;
  if (latest && "error" in latest) {
    return void script.report(inPageWords(latest.error), { line: latest.line, bad: true });
  }
  if (!latest?.outcome) {
    const found = latest?.broken ? breaksIt(latest.broken) : latest ? soFar(latest) : "";
    return void script.report(`${stopped ? "Stopped" : "The server has stopped answering"}. ${found}`);
  }
  const next = latest.counterexample ? ["Run now tries your changes on these links"] : [];
  script.report([...latest.findings ?? [], ...next].map(sentence).join(" "),
    { line: latest.line, bad: latest.outcome === "broken" });
  return latest.counterexample;
}
