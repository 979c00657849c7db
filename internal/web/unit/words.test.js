import assert from "node:assert/strict";
import { test } from "node:test";
import { duration, forecastRounds, sentence, sizesApart, tallyText } from "../static/format.js";
import { findTerms } from "../static/glossary.js";
import { compare, narrate, premise } from "../static/narration.js";
import { aboutClass, sumOf, viewOf } from "../static/proof.js";

test("a size just above its limit does not read the same", () => {
  assert.deepEqual(sizesApart(2 ** 24 + 1, 2 ** 24), ["16,777,217 bytes", "16,777,216 bytes"]);
  assert.deepEqual(sizesApart(20 * 2 ** 20, 2 ** 24), ["20 MiB", "16 MiB"]);
});

test("a forecast says what kind it is", () => {
  const rounds = { value: 22, log10: 1.3 };
  assert.equal(forecastRounds({ rounds, exact: true }), "22");
  assert.equal(forecastRounds({ rounds, worst_rounds: rounds }), "at most 22");
  assert.equal(forecastRounds({ rounds: { value: 1234 }, worst_rounds: { value: 9999 } }), "about 1,200");
  assert.equal(forecastRounds({ rounds: { log10: 400.2 } }), "about 1e400");
  assert.equal(forecastRounds({ rounds: {}, unknown: true, worst_rounds: rounds }), "at most 22");
  assert.equal(forecastRounds({ rounds: {}, unknown: true }), "");
});

test("a sentence spares commands and the names of scripts", () => {
  assert.deepEqual(["no room", "use headcount run --nodes 3", "a.star:3: no", "done."].map(sentence),
    ["No room.", "Use headcount run --nodes 3", "a.star:3: no.", "Done."]);
  assert.deepEqual([999, 1.5e6, 2e9].map(duration), ["1 µs", "1.5 ms", "2 s"]);
  assert.match(tallyText(Object.fromEntries([..."abcdefghij"].map((input) => [input, 1]))), /h: 1 and 2 more$/);
});

test("a term is marked once, and never inside another word", () => {
  const text = "The Leader views a review. Leaders have Δ, history-energy and energy.";
  const parts = findTerms(text);
  assert.equal(parts.map((part) => part.text).join(""), text);
  assert.deepEqual(parts.filter(({ meaning }) => meaning).map((part) => part.text), ["Leader", "Δ", "energy"]);
  assert.equal(parts.at(-2).text, "energy");
});

/** The story of a run of three nodes that has ended. */
const story = (result, asked = {}, replay = undefined) =>
  narrate({ result: { rounds: 7, messages: 9, ...result }, replay, values: [0, 0, 0], display: {} }, asked).join(": ");

test("a run that stops blames only a limit that was set", () => {
  const stopped = { outcome: "round-limit" };
  assert.match(story(stopped, { max_rounds: "7" }), /limit set under More/);
  assert.match(story(stopped, {}, { recording: { rounds: 7, truncated: true } }), /recording is cut short here/);
  assert.match(story(stopped, {}, { recording: { rounds: 7, damage: "x" } }), /recording is damaged/);
  assert.match(story(stopped, { max_rounds: "7" }, { recording: { rounds: 20 } }), /limit set under More/);
  assert.match(story(stopped), /might never end/);
});

test("an ending has the tally, the shares and the file's time", () => {
  assert.match(story({ outcome: "counted", count: 3, tally: { 1: 2, 4: 1 }, mean: 2 }),
    /^There are 3 of us: .* tally is 1: 2, 4: 1, and the mean is 2\.$/);
  assert.match(story({ outcome: "settled", shares: { a: 0.25, b: 0.75 }, stable_round: 4 }),
    /^Every node has the right shares: .*round 4\. .*a: 25%, b: 75%/);
  assert.match(story({ outcome: "settled", known_round: 5, network: { known: { time: "9:30" } } }),
    /^Every estimate is 3: .* round 5, at the file's time 9:30/);
});

test("the premise follows the number of leaders", () => {
  assert.deepEqual([0, 1, 3].map((leaders) => premise({ leaders }).split(". ")[1].slice(0, 11)),
    ["They have n", "One of them", "3 of them a"]);
});

test("two runs are compared only in a round that both have reached", () => {
  const frame = (round, leader_class) => ({ round, leader_class, values: [0] });
  assert.equal(compare(frame(5, "1"), frame(5, "1"))[0], "The leaders see no difference");
  assert.equal(compare(frame(6, "1"), frame(6, "2"))[0], "Now the leaders differ");
  assert.equal(compare(frame(6, "1"), frame(5, "2"))[0], "Two networks");
});

test("a proof shows its sums, and names nodes as the drawing does", () => {
  const sized = (least, nodes, parent, heard) =>
    ({ nodes, parent, heard, proof: { least, sized: true, why: "Because." } });
  const tree = {
    total: 1,
    levels: [[sized(1, [0], -1), sized(3, [1, 2, 3], -1)],
      [sized(1, [0], 0, [1]), sized(1, [1], 1, [0, 1, 1]), sized(2, [2, 3], 1, [1])]],
  };
  const seen = viewOf(tree, 0);
  assert.deepEqual(seen, [new Set([0, 1]), new Set([0])]);
  assert.equal(sumOf(tree), "Level 1: 1 + 1 + 2 = 4 nodes.");
  assert.deepEqual(aboutClass(tree, { level: 0, place: 1 },
    { seen, viewer: 0, who: "the leader", name: (node) => "abcd"[node], leaders: 1 }),
    ["Level 0, nodes b, c, d.", "Because. Its children add up to 1 + 2 = 3."]);
});
