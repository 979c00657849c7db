// What the server sends. A Go test holds these types against the structs that are encoded.

/** @typedef {Record<string, string>} Settings as typed; the server parses them */
/** @typedef {{value?: number, log10: number}} Quantity */
/** @typedef {{rounds: Quantity, exact: boolean, unknown?: boolean, worst_rounds?: Quantity}} Forecast */
/** @typedef {{settings: Settings, forecast: Forecast}} Offer */
/** @typedef {{error: string, setting?: string, cause?: string, offers?: Offer[], line?: number}} Refusal */
/** @typedef {{name: string, source: string}} Script */
/**
 * @typedef {object} FileReading
 * @property {string} id
 * @property {string} name
 * @property {"network" | "recording"} kind
 * @property {string} [protocol]
 * @property {Script} [script]
 * @property {string[][]} reading
 * @property {string[]} [warnings]
 */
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
 * @property {Script[]} examples
 * @property {boolean} scripts
 */
/** @typedef {{name: string, default: unknown, summary?: string}} Parameter */
/** @typedef {{directed?: boolean}} Model */
/**
 * @typedef {object} Plan
 * @property {string} protocol
 * @property {string} adversary
 * @property {number} nodes
 * @property {number} delta
 * @property {number} rewire_every
 * @property {number} [max_rounds]
 * @property {Record<string, unknown>} [params]
 * @property {Parameter[]} [parameters]
 * @property {Model} [model]
 * @property {{file?: string}} [network]
 * @property {Forecast} forecast
 * @property {"tree" | "path" | "ring" | "star" | "plane"} [shape]
 * @property {boolean} mixes
 * @property {boolean} editable
 * @property {string[]} [labels]
 * @property {string[]} [node_inputs]
 * @property {string[]} [notes]
 * @property {string} command
 */
/** @typedef {Plan & {id?: string}} Run */
/** @typedef {{estimate: number, accepted: boolean, reason: string, detail: string, round: number}} Verdict */
/** @typedef {{estimate: number, low: number, high: number, curve?: [number, number][], verdict?: Verdict}} Trial */
/** @typedef {{energy: number, heard: number, estimate: number, count: number}} Reading */
/** @typedef {"energy" | "heard" | "estimate" | "count" | "class"} Field */
/** @typedef {{field: Field, name: string, legend?: string}} Figure */
/**
 * @typedef {object} Display
 * @property {number} leaders
 * @property {boolean} named
 * @property {string[]} phases
 * @property {Figure[]} figures
 * @property {string[]} [curves]
 * @property {string} [caption]
 * @property {number} [tree_nodes]
 */
/** @typedef {{least: number, sized?: boolean, informed?: boolean, why: string, witness?: number}} ClassProof */
/** @typedef {{nodes: number[], parent: number, heard?: number[], proof?: ClassProof}} TreeClass */
/** @typedef {{levels: TreeClass[][], total?: number, why?: string}} Tree */
/** @typedef {Record<string, number>} Tally */
/**
 * @typedef {object} Result
 * @property {string} outcome
 * @property {string} [explanation]
 * @property {number | null} count
 * @property {number} [bound]
 * @property {number} rounds
 * @property {number} messages
 * @property {number} [first_halt]
 * @property {number} [known_round]
 * @property {number} [stable_round]
 * @property {Tally} [tally]
 * @property {Record<string, number>} [shares]
 * @property {number} [mean]
 * @property {{known?: {time: string}}} [network]
 * @property {string} digest
 */
/** @typedef {{checked: boolean, matches: boolean, recording: {rounds: number, truncated: boolean, damage?: string}}} Replay */
/**
 * @typedef {object} Inspection
 * @property {number} index
 * @property {string} [label]
 * @property {string} [input]
 * @property {number} energy
 * @property {number} heard
 * @property {number} estimate
 * @property {number} count
 * @property {boolean} halted
 * @property {number} [class_size]
 * @property {{name: string, text: string}[]} [values]
 * @property {Tally} [tally]
 * @property {string} [sent]
 * @property {number} received
 * @property {string[]} inbox
 */
/** @typedef {{worker: string, first: number, count: number, lost?: boolean}} Placement */
/**
 * @typedef {object} Concurrency
 * @property {number} rounds_per_second
 * @property {{p50_ns: number, p99_ns: number}} round_latency
 * @property {number} last_arrival_ns
 * @property {number} restarts
 * @property {number} recoveries
 */
/** @typedef {"waiting" | "released" | "delayed" | "stepping" | "restarting" | "held"} Activity */
/** @typedef {{node: number, crashed?: boolean, parts: {activity: Activity, until_ns: number}[]}} Lane */
/** @typedef {{busy: Record<string, number[]>, arrivals: number[]}} Crowd */
/**
 * @typedef {object} TimedRound
 * @property {number} round
 * @property {number} released_ns
 * @property {number} prepared_ns
 * @property {number} first_arrival_ns
 * @property {number} last_arrival_ns
 * @property {number} end_ns
 * @property {Lane[]} nodes
 * @property {number} crashes
 * @property {Lane[]} [crashed]
 * @property {Lane[]} [slowest]
 * @property {Lane} [chosen]
 * @property {Crowd} [crowd]
 */
/** @typedef {{rounds: number, rounds_each: number, mean_ns: number[], longest_ns: number[], longest_round: number}} Latency */
/**
 * @typedef {object} Sample
 * @property {number} [round]
 * @property {string} [phase]
 * @property {string} [nodes]
 * @property {number[]} [held]
 * @property {number[]} [links]
 * @property {number[]} [sent]
 * @property {number} [elapsed_ns]
 */
/**
 * A frame has only the fields up to `line` until the nodes exist.
 * @typedef {object} Frame
 * @property {"starting" | "running" | "paused" | "ended"} state
 * @property {boolean} playing
 * @property {number} goroutines
 * @property {number} [until]
 * @property {Placement[]} [workers]
 * @property {TimedRound[]} [timeline]
 * @property {Latency} [latency]
 * @property {Tree} [tree]
 * @property {Replay} [replay]
 * @property {Result} [result]
 * @property {number} [line]
 * @property {number} round
 * @property {number} halted
 * @property {number} estimate
 * @property {string} phase
 * @property {number} elapsed
 * @property {number} length
 * @property {Reading} leader
 * @property {string} [leader_class]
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
 * @property {(number | null)[][]} [points] each a round, and a value for each curve
 * @property {{now: string, earliest?: string, elapsed?: number[], unit: string}} [clock]
 * @property {Concurrency} concurrency
 * @property {Inspection} [node]
 */
/**
 * @typedef {object} Progress
 * @property {number} done
 * @property {number} networks
 * @property {number[]} [proved]
 * @property {number} [broken]
 * @property {"proved" | "unbroken" | "broken"} [outcome]
 * @property {string[]} [findings]
 * @property {number} [line]
 * @property {{file: FileReading, round: number}} [counterexample]
 */
export {};
