// The server's API, as docs/dashboard.md describes it.

/** @typedef {Record<string, string>} Settings as typed; the server parses them */
/** @typedef {{rounds: {value?: number, log10: number}, exact: boolean, unknown?: boolean}} Forecast */
/** @typedef {{settings: Settings, forecast: Forecast}} Offer */
/** @typedef {{error: string, setting?: string, cause?: string, offers?: Offer[]}} Refusal */
/** @typedef {{id: string, name: string, kind: "network" | "recording", protocol?: string, reading: string[][], warnings?: string[]}} FileReading */
/** @typedef {{name: string, usage: string, default?: string, choices?: string[], switch?: boolean}} ReadingOption */
/**
 * @typedef {object} Options
 * @property {string[]} protocols
 * @property {string[]} adversaries
 * @property {string[]} schedulers
 * @property {Record<string, Record<string, {summary?: string, credit?: string, told?: string[]}>>} about each value of those
 * @property {Settings} defaults
 * @property {{nodes: number, upload_bytes: number}} limits
 * @property {ReadingOption[]} reading
 * @property {FileReading} [file]
 */
/**
 * @typedef {object} Plan
 * @property {string} protocol
 * @property {string} adversary
 * @property {number} nodes
 * @property {number} delta
 * @property {number} rewire_every
 * @property {number} [max_rounds]
 * @property {object} [network]
 * @property {Forecast} forecast
 * @property {"tree" | "path" | "ring" | "star" | "plane"} [shape]
 * @property {boolean} mixes
 * @property {boolean} editable
 * @property {string[]} [notes]
 * @property {string} command
 */
/** @typedef {Plan & {id: string}} Run */
/** @typedef {{estimate: number, accepted: boolean, reason: string, detail: string, round: number}} Verdict */
/** @typedef {{estimate: number, low: number, high: number, curve?: [number, number][], verdict?: Verdict}} Trial */
/** @typedef {{energy: number, heard: number, estimate: number, count: number}} Reading */
/** @typedef {"energy" | "heard" | "estimate" | "count" | "class"} Field */
/** @typedef {{field: Field, name: string, legend?: string}} Figure */
/** @typedef {{led: boolean, named: boolean, phases: string[], figures: Figure[], curves?: string[], caption?: string, tree_nodes?: number}} Display */
/** @typedef {{least: number, sized?: boolean, informed?: boolean, why: string, witness?: number}} ClassProof */
/** @typedef {{nodes: number[], parent: number, heard?: number[], proof?: ClassProof}} TreeClass */
/** @typedef {{levels: TreeClass[][], total?: number, why?: string}} Tree */
/**
 * @typedef {object} Result
 * @property {string} outcome
 * @property {string} [explanation]
 * @property {number | null} count
 * @property {number} [bound]
 * @property {number} rounds
 * @property {number} messages
 * @property {number} [first_halt]
 * @property {string} digest
 */
/** @typedef {Reading & {index: number, halted: boolean, class?: string, class_size?: number, sent?: string, received: number, inbox: string[]}} Inspection */
/** @typedef {{worker: string, first: number, count: number, lost?: boolean}} Placement */
/**
 * @typedef {object} Concurrency
 * @property {number} rounds_per_second
 * @property {{p50_ns: number, p99_ns: number}} round_latency
 * @property {number} first_arrival_ns
 * @property {number} last_arrival_ns
 * @property {number[]} arrivals_ns
 * @property {number} restarts
 * @property {number} recoveries
 */
/** @typedef {{node: number, crashed?: boolean, parts: {activity: import("./live.js").Activity, until_ns: number}[]}} Lane */
/**
 * @typedef {object} TimedRound
 * @property {number} round
 * @property {number} released_ns
 * @property {number} prepared_ns
 * @property {number} first_arrival_ns
 * @property {number} last_arrival_ns
 * @property {number} end_ns
 * @property {Lane[]} nodes
 * @property {Lane[]} [slowest]
 */
/** @typedef {{round?: number, phase?: string, nodes?: string, held?: number[], links?: number[], sent?: number[], elapsed_ns?: number}} Activity */
/** @typedef {{action?: string, speed?: string, round?: number, node?: number}} Command */
/**
 * A frame has only the fields up to `result` until the nodes exist.
 * @typedef {object} Frame
 * @property {"starting" | "running" | "paused" | "ended"} state
 * @property {boolean} playing
 * @property {number} goroutines
 * @property {number} [until]
 * @property {Placement[]} [workers]
 * @property {TimedRound[]} [timeline]
 * @property {Tree} [tree]
 * @property {{checked: boolean, matches: boolean}} [replay]
 * @property {Result} [result]
 * @property {number} round
 * @property {number} halted
 * @property {number} estimate
 * @property {string} phase
 * @property {number} elapsed
 * @property {number} length
 * @property {Reading} leader
 * @property {number} [threshold]
 * @property {number} [proved]
 * @property {Display} display
 * @property {string} headline
 * @property {string} story
 * @property {Field} shows
 * @property {number[]} values
 * @property {string} [stages]
 * @property {number[]} [sent]
 * @property {number[]} links
 * @property {number[]} [places]
 * @property {Trial[]} trials
 * @property {[round: number, ...values: (number | null)[]][]} [points]
 * @property {Concurrency} concurrency
 * @property {Inspection} [node]
 */

/** Unreachable is why a call rejects: there was no answer, or only a proxy's. */
export class Unreachable extends Error {}

/**
 * @param {string} method @param {string} path @param {object} [body] which is sent as JSON, unless it is a file's content
 * @returns {Promise<any>} the answer, which may be a refusal
 */
async function call(method, path, body) {
  try {
    const content = body instanceof ArrayBuffer ? body : body && JSON.stringify(body);
    const response = await fetch(`api/${path}`, { method, body: content, keepalive: method === "DELETE" });
    return response.status === 204 || method === "HEAD" ? { ok: response.ok } : await response.json();
  } catch (cause) {
    throw new Unreachable(`${method} ${path}`, { cause });
  }
}

/** @returns {Promise<Options>} */
export const getOptions = () => call("GET", "options");

/** @param {Settings} settings @returns {Promise<Plan | Refusal>} */
export const plan = (settings) => call("POST", "plan", settings);

/** @param {Settings} settings @returns {Promise<Run | Refusal>} */
export const start = (settings) => call("POST", "runs", settings);

/** @param {Run} run @param {Command} command @returns {Promise<Partial<Refusal>>} */
export const control = (run, command) => call("POST", `runs/${run.id}/control`, command);

/** @param {Run} run @returns {Promise<unknown>} */
export const stop = (run) => call("DELETE", `runs/${run.id}`);

/** @param {Run} run @returns {Promise<Frame | Refusal>} */
export const getFrame = (run) => call("GET", `runs/${run.id}`);

/** @param {ArrayBuffer} content @param {Record<string, string>} options @returns {Promise<FileReading | Refusal>} */
export const upload = (content, options) => call("POST", `files?${new URLSearchParams(options)}`, content);

/** @param {string} id @returns {Promise<FileReading | Refusal>} */
export const getFile = (id) => call("GET", `files/${encodeURIComponent(id)}`);

/** @param {Run} run @param {number} round @returns {Promise<string | undefined>} its URL, if the server has room to make it */
export async function findRecording(run, round) {
  const path = `runs/${run.id}/recording?round=${round}`;
  return (await call("HEAD", path)).ok ? `api/${path}` : undefined;
}

/** @param {Run} run @param {Record<string, string>} query */
export const events = (run, query) => new EventSource(`api/runs/${run.id}/events?${new URLSearchParams(query)}`);
