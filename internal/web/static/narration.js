// What is going on, in words. A protocol narrates its own rounds; how a run begins and ends is told here.
import { capitalised, counted, figure, sentence, tallyText, whole } from "./format.js";

/** @typedef {import("./types.js").Frame} Frame */
/** @typedef {import("./types.js").Result} Result */
/** @typedef {[headline: string, story: string]} Narration */

/** @param {Frame} frame @param {import("./types.js").Settings} asked @returns {Narration} */
export function narrate(frame, asked) {
  if (frame.result) return ending(frame, frame.result, asked);
  if (frame.state === "starting") return ["Starting the nodes…", "Every node is an actor of its own."];
  return [frame.headline, frame.story];
}

/** @param {Frame} frame @param {Result} result @param {import("./types.js").Settings} asked @returns {Narration} */
function ending(frame, result, asked) {
  const { outcome, explanation = "", count, bound = 0, rounds, messages, first_halt: firstHalt = rounds } = result;
  const [last, cost] = [whole(rounds), `after ${counted(messages, "message")}`];
  const are = (/** @type {number} */ nodes) => `There ${nodes === 1 ? "is" : "are"}`;
  switch (outcome) {
    case "counted": {
      if (!count) return ["The nodes know their shares", `All halted by round ${last}, ${cost}. ${onInputs(result)}`];
      const when = firstHalt < rounds ? `, the first in round ${whole(firstHalt)} and the last in round ${last}` : ` in round ${last}`;
      const names = frame.display.named ? "They had identifiers to tell each other apart." : "None of them ever had a name.";
      return [`${are(count)} ${whole(count)} of us`,
        `Every node gave the right answer and halted${when}, ${cost}. ${onInputs(result) || names}`];
    }
    case "bounded":
      return [`${are(bound)} at most ${whole(bound)} of us`,
        `Every node gave this bound and halted in round ${last}, ${cost}. The true number is ${whole(frame.values.length)}, but no node has found that out.`];
    case "settled":
      return settled(frame, result);
    case "round-limit":
      return [`Stopped after ${counted(rounds, "round")}`,
        `${whyStopped(frame, rounds, asked)} The nodes had not finished.`];
    default:
      return [{ missed: "The nodes missed their count", wrong: "The nodes counted wrongly" }[outcome] ?? "The run failed", sentence(explanation)];
  }
}

/** @param {Frame} frame @param {Result} result @returns {Narration} */
function settled({ values }, result) {
  const { rounds, messages, stable_round: stable = rounds, known_round: known, network, shares } = result;
  const when = network?.known ? `, at the file's time ${network.known.time}` : "";
  const first = known ? `The leader had it in round ${whole(known)}${when}.` : "";
  const story = [
    `That is right, since round ${whole(stable)}.`, first, onInputs(result),
    `No node knows it, and none has halted after ${counted(messages, "message")}: only we can see that they have settled.`,
  ];
  return [shares ? "Every node has the right shares" : `Every estimate is ${whole(values.length)}`,
    story.filter(Boolean).join(" ")];
}

/** @param {Result} result @returns {string} what the nodes found out about their inputs, or "" if they had none */
function onInputs({ tally, shares, mean }) {
  const end = mean === undefined ? "." : `, and the mean is ${Number(mean.toPrecision(6))}.`;
  if (tally) return `The tally is ${tallyText(tally)}${end}`;
  return shares ? `The shares are ${tallyText(shares, (share) => `${figure(100 * share)}%`)}${end}` : "";
}

/** @param {Frame} frame @param {number} rounds @param {import("./types.js").Settings} asked */
function whyStopped({ replay }, rounds, asked) {
  const recording = replay?.recording;
  if (recording?.rounds === rounds) {
    if (recording.damage) return "The recording is damaged from here on.";
    return recording.truncated ? "The recording is cut short here." : "The recording ends here.";
  }
  if (asked.max_rounds) return "That is the limit set under More.";
  return "A run that might never end gets this limit, unless you set Max rounds under More.";
}

/**
 * Compares the leaders of two runs. It says only what holds in a round that both have reached.
 * @param {Frame} left @param {Frame | undefined} right @returns {Narration}
 */
export function compare(left, right) {
  if (right?.round !== left.round) {
    return ["Two networks", "They run the same protocol, and are shown in the same round as soon as both are there."];
  }
  const [sizes, after] =
    [`${left.values.length} and ${right.values.length} nodes`, `After ${counted(left.round, "round")}`];
  if (!left.leader_class) {
    const [a, b] = [left, right].map(({ leader }) => figure(leader.energy));
    return [`The leaders hold ${a} and ${b} units`,
      `${after}, they are trying the estimate ${whole(left.estimate)} in networks of ${sizes}.`];
  }
  return left.leader_class === right.leader_class
    ? ["The leaders see no difference", `${after}, they have heard exactly the same, in networks of ${sizes}.`]
    : ["Now the leaders differ", `${after}, their views are no longer the same.`];
}

/** @param {Result | undefined} result */
export const succeeded = (result) => ["counted", "bounded", "settled"].includes(result?.outcome ?? "");

/** @param {import("./types.js").Display} display @returns {string} what the nodes of a protocol start from */
export function premise({ leaders, named }) {
  const several = `${whole(leaders)} of them are ★\u00a0leaders.`;
  const led = ["They have no leader.", "One of them is the ★\u00a0leader."][leaders] ?? several;
  return `The nodes have ${named ? "identifiers" : "no names"}, their links keep changing, and none knows how many there are. ${led}`;
}

/** @param {import("./types.js").Verdict} verdict its reason is a few words joined by dashes */
export const verdictTitle = ({ accepted, reason }) => `${capitalised(reason.replaceAll("-", " ")) || (accepted ? "Accepted" : "Rejected")}.`;
