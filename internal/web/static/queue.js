// Requests go one at a time, so that they take effect in the order of the clicks.
import { Unreachable } from "./api.js";
import { RETRY_MS } from "./feed.js";
import { announce, notify, withdraw } from "./notice.js";

const SLOW_MS = 4000;
const SLOW = "The server has yet to answer, and the controls wait for it. If other windows show this page, close some.";

/** @type {Promise<unknown>} */
let queue = Promise.resolve();

export const offline = () => notify("The server does not answer. Trying again…");

/** @param {() => Promise<unknown>} task @returns {Promise<unknown>} */
async function attempt(task) {
  const watch = setInterval(() => announce(SLOW), SLOW_MS);
  try {
    return await task();
  } catch (error) {
    if (!(error instanceof Unreachable)) return reportError(error);
  } finally {
    clearInterval(watch);
    withdraw(SLOW);
  }
  offline();
  await new Promise((resume) => setTimeout(resume, RETRY_MS));
  return attempt(task);
}

/** @param {() => Promise<unknown>} task tried until the server answers */
export function enqueue(task) {
  queue = queue.then(() => attempt(task));
}
