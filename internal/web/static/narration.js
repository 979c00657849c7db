// What is going on, in words for someone who has not read the paper.
import { usesHistory } from "./api.js";
import { capitalised, counted, figure, sentence, whole } from "./format.js";

/** @typedef {import("./api.js").Frame} Frame */
/** @typedef {import("./api.js").Plan} Plan */
/** @typedef {[headline: string, story: string]} Narration */

/** @param {Frame} frame @param {Plan} plan @returns {Narration} */
export function narrate(frame, plan) {
  if (frame.result) return ending(frame.result);
  if (frame.state === "starting") return ["Starting the nodes…", "Every node is an actor of its own."];
  if (frame.leader.count > 0) {
    return [`The leader knows: there are ${whole(frame.leader.count)}`,
      "It tells its neighbours to halt, and they tell theirs. However the links change, the news reaches at least one more node in every round."];
  }
  return usesHistory(plan) ? observing(frame) : draining(frame, plan.protocol === "adaptive");
}

/** @param {Frame} frame @param {boolean} adaptive @returns {Narration} */
function draining({ phase, estimate, threshold = 0, trials }, adaptive) {
  const [k, others] = [whole(estimate), counted(estimate - 1, "unit")];
  if (phase === "collection") {
    return adaptive
      ? [`Are there at most ${k} of us?`, `Every node but the leader began with 1 unit of energy, and keeps passing shares to its neighbours.
          The leader only takes. Once nearly all has drained into it, its energy tells how many gave.`]
      : [`Are there ${k} of us?`, `Every node but the leader gets 1 unit of energy, and keeps passing shares to its neighbours.
          The leader only takes. If there are ${k} nodes, it will end up with ${others}, and the others with next to none.`];
  }
  if (phase === "verification") {
    return ["Is any energy left out there?", `Each node passes on the largest amount that it has heard of any node still holding.
      If the leader hears of more than ${figure(threshold, 2)}, then ${k} was too small a guess.`];
  }
  const why = capitalised(trials[trials.length - 1].verdict?.detail ?? "");
  return [adaptive ? "Not sure yet" : `No, more than ${k}`, `${why}. So the leader stays silent, and all move on to a larger guess.`];
}

/** @param {Frame} frame @returns {Narration} */
const observing = ({ estimate }) => [estimate === 1 ? "Is the leader alone?" : `Are there ${whole(estimate)} of us?`,
  `Each node tells its neighbours all that it has ever heard. Nodes that have heard the same form a class, and classes split as their stories differ.
   Who heard whom, and how often, gives away the size of every class.`];

/** @param {NonNullable<Frame["result"]>} result @returns {Narration} */
function ending({ outcome, explanation = "", count, rounds, messages }) {
  if (outcome === "counted") {
    return [count === 1 ? "There is 1 of us" : `There are ${whole(count ?? 0)} of us`,
      `Every node gave the right answer and halted in round ${whole(rounds)}, after ${counted(messages, "message")}. None of them ever had a name.`];
  }
  if (outcome === "round-limit") return [`Stopped after ${counted(rounds, "round")}`, "That is the limit set under More. The nodes had not finished counting."];
  return [{ missed: "The nodes missed their count", wrong: "The nodes counted wrongly" }[outcome] ?? "The run failed", sentence(explanation)];
}

/** @param {import("./api.js").Verdict} verdict */
export function verdictTitle({ accepted, reason }) {
  if (accepted) return "Accepted.";
  return { "too-much-energy": "Too much energy.", "too-little-energy": "Too little energy.", "energy-left": "Energy left over." }[reason] ?? "Rejected.";
}
