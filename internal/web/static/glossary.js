// The field's words, each with a sentence for somebody who has not met it.

/** @type {[pattern: string, meaning: string][]} */
const TERMS = [
  ["leaders?", "A node that starts in a state of its own. With no leader and no names, nodes cannot count themselves."],
  ["adversary", "Whatever picks the links of each round. It may be hostile, but it has to keep the nodes connected."],
  ["broadcasts?", "The one message that a node sends in a round. All its neighbours get the same."],
  ["inbox", "The messages that a node got in a round, with no word of who sent them."],
  ["halt(?:s|ed)?", "To give a final answer, and to take no further part."],
  ["estimates?", "A size of the network that a node supposes for now."],
  ["energy", "A number that nodes pass on in shares. None is made or lost, so its total tells how many began with one unit."],
  ["collection", "The phase in which energy drains into the leader."],
  ["verification", "The phase in which the leader listens for any node that still holds energy."],
  ["notification", "The phase in which the leader's decision spreads to the other nodes."],
  ["class(?:es)?", "Nodes that have heard exactly the same so far, so that nobody can tell them apart."],
  ["view", "All that a node has heard since the start, and all that its senders had heard."],
  ["actors?", "A small program with a mailbox, which runs beside the others. Every node is one."],
  ["barrier", "The place where each node waits after its step, until the last has finished the round."],
  ["digest", "A hash of all links and messages. Two runs with the same digest did the same."],
  ["Δ", "The most neighbours that a node may have in one round."],
  ["τ", "The number of rounds for which the leader collects energy, as a rule for each estimate k."],
  ["exponent c", "An estimate k passes only if no node still holds more than 1/k^c units of energy."],
  ["rewire every", "The number of rounds for which the links stay the same. With 0 they never change."],
  ["connected every", "The links of any so many rounds in a row must together connect the nodes."],
  ["inputs", "A value for each node, such as red=4,blue=rest. The nodes then find how many have each value."],
  ["seed", "The number from which all random choices follow. The same seed gives the same run."],
  ["scheduler", "How the actors share the cores: with a goroutine each, or in a pool."],
  ["goroutines?", "Go's light threads. The figure is that of the whole server."],
  ["jitter", "A random delay before each step of a node, up to this time."],
  ["stragglers", "The number of nodes that are slow in every round."],
  ["crash rate", "The chance that a node's actor crashes in a round. It is restarted, and loses nothing."],
  ["restarts", "The number of times that an actor has crashed and was started again."],
  ["p50 / p99", "Half of the rounds took no longer than the first time, and 99 in 100 no longer than the second."],
];

const ANY_TERM =
  new RegExp(`(?<![\\p{L}-])(?:${TERMS.map(([pattern]) => `(${pattern})`).join("|")})(?![\\p{L}-])`, "giu");

/**
 * Cuts a text at the first use of each term.
 * @param {string} text @param {Set<string>} [known] the meanings that were given before, to which this adds
 * @returns {{text: string, meaning?: string}[]}
 */
export function findTerms(text, known = new Set()) {
  const parts = [];
  let from = 0;
  for (const match of text.matchAll(ANY_TERM)) {
    const [at, [, meaning]] = [match.index ?? 0, TERMS[match.slice(1).findIndex(Boolean)]];
    if (known.has(meaning)) continue;
    known.add(meaning);
    parts.push({ text: text.slice(from, at) }, { text: match[0], meaning });
    from = at + match[0].length;
  }
  return [...parts, { text: text.slice(from) }].filter((part) => part.text);
}
