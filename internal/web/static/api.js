// The server's API, as docs/dashboard.md describes it. types.js has what it sends.

/** @typedef {import("./types.js").Settings} Settings */
/** @typedef {import("./types.js").Run} Run */
/** @typedef {import("./types.js").Refusal & {foreign?: boolean}} Refusal foreign says that it is not the server's own */

/** Unreachable is why a call rejects: there was no answer at all. */
export class Unreachable extends Error {}

/** @param {unknown} cause @returns {never} */
function unreachable(cause) {
  throw new Unreachable("the server does not answer", { cause });
}

/** @param {string} method @param {string} path @param {BodyInit} [body] @param {AbortSignal} [signal] */
const send = (method, path, body, signal) =>
  fetch(`api/${path}`, { method, body, signal, keepalive: method === "DELETE" }).catch(unreachable);

/**
 * An answer that the server would never give comes from a proxy. Asking again would not help, so it is a refusal.
 * @param {Response} response @returns {Promise<any>} the answer, which may be a refusal
 */
export async function answerOf(response) {
  if (response.status === 204) return {};
  const answer = parsed(await response.text().catch(unreachable));
  if (answer instanceof Object && (response.ok || typeof answer.error === "string")) return answer;
  const remedy = response.status === 413
    ? "Send less, or have its limit on the size of a request raised" : "Try again, or ask its owner";
  const status = `${response.status} ${response.statusText}`.trim();
  return { error: `a proxy in front of the server answered “${status}”. ${remedy}`, foreign: true };
}

/** @param {string} text */
function parsed(text) {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** @param {string} method @param {string} path @param {object} [body] */
const call = async (method, path, body) => answerOf(await send(method, path, body && JSON.stringify(body)));

/** @returns {Promise<import("./types.js").Options | Refusal>} */
export const getOptions = () => call("GET", "options");

/** @param {Settings} settings @returns {Promise<import("./types.js").Plan | Refusal>} */
export const plan = (settings) => call("POST", "plan", settings);

/** @param {Settings} settings @returns {Promise<Run | Refusal>} */
export const start = (settings) => call("POST", "runs", settings);

/** @typedef {{action?: string, speed?: string, round?: number, node?: number}} Command */

/** @param {Run} run @param {Command} command @returns {Promise<Partial<Refusal>>} */
export const control = (run, command) => call("POST", `runs/${run.id}/control`, command);

/** @param {Run} run @returns {Promise<unknown>} */
export const stop = (run) => call("DELETE", `runs/${run.id}`);

/** @param {Run} run @param {Record<string, string>} [query] @returns {Promise<import("./types.js").Frame | Refusal>} */
export const getFrame = (run, query) => call("GET", `runs/${run.id}?${new URLSearchParams(query)}`);

/** @param {Run} run @returns {Promise<import("./types.js").Sample | Refusal>} */
export const getSample = (run) => call("GET", `runs/${run.id}/live`);

/** @param {Run} run @param {Record<string, string>} query */
export const events = (run, query) => new EventSource(`api/runs/${run.id}/events?${new URLSearchParams(query)}`);

/**
 * @param {ArrayBuffer} content @param {Record<string, string>} options
 * @returns {Promise<import("./types.js").FileReading | Refusal>}
 */
export const upload = async (content, options) =>
  answerOf(await send("POST", `files?${new URLSearchParams(options)}`, content));

/** @param {string} id @returns {Promise<import("./types.js").FileReading | Refusal>} */
export const getFile = (id) => call("GET", `files/${encodeURIComponent(id)}`);

/**
 * @param {Run} run @param {string} name of one of its files
 * @returns {Promise<string | undefined>} the URL, if the server can send it now
 */
export async function findDownload(run, name) {
  const path = `runs/${run.id}/${name}`;
  return (await send("HEAD", path)).ok ? `api/${path}` : undefined;
}

/**
 * Searches for a network that breaks a protocol.
 * @param {Settings} settings @param {AbortSignal} signal ends the search
 * @returns {AsyncGenerator<import("./types.js").Progress | Refusal>} what is known so far, again and again
 */
export async function* verify(settings, signal) {
  const response = await send("POST", "verify", JSON.stringify(settings), signal);
  if (!response.body || response.headers.get("Content-Type") !== "application/x-ndjson") {
    yield await answerOf(response);
    return;
  }
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  for (let rest = ""; ;) {
    const { done, value } = await reader.read().catch(unreachable);
    if (done) return;
    const lines = (rest + value).split("\n");
    rest = lines.pop() ?? "";
    for (const line of lines) yield JSON.parse(line);
  }
}
