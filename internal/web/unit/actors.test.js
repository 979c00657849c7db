import assert from "node:assert/strict";
import { test } from "node:test";
import { momentOf, roundSoFar, rowsFor } from "../static/lanes.js";
import { MOST_STREAMS, StreamPermit } from "../static/streams.js";

test("a crowd has rows for the chosen node, the last ones and those that crashed", () => {
  const lane = (node) => ({ node, parts: [] });
  const round = { nodes: [lane(0), lane(200)], chosen: lane(77), slowest: [lane(9)], crashed: [lane(5), lane(6)] };
  const nodes = (run) =>
    rowsFor({ selected: 77, crashes: true, ...run }).flatMap(({ laneIn }) => laneIn(round)?.node ?? []);
  assert.deepEqual(nodes({ n: 5000 }), [0, 77, 9, 5, 6]);
  assert.deepEqual(nodes({ n: 5000, sampled: [0, 200], selected: null }), [0, 200]);
  assert.equal(rowsFor({ n: 8, selected: 3, crashes: true }).length, 8);
});

test("the round under way accounts for every actor", () => {
  const moments = [momentOf(10, "ddrw"), momentOf(50, "dWsw"), momentOf(75, "dWww")];
  const { crowd, crashed, slowest, nodes, first_arrival_ns: first } = roundSoFar(3, moments, 100, [2]);
  assert.deepEqual([0, 23, 24, 47].map((step) => crowd.busy.delayed[step]), [2, 2, 1, 1]);
  assert.deepEqual([23, 24, 35, 36].map((step) => crowd.busy.stepping[step]), [0, 1, 1, 0]);
  assert.equal(crowd.arrivals.reduce((a, b) => a + b), 3);
  assert.deepEqual([crashed[0].node, slowest[0].node, first], [1, 0, 10]);
  assert.deepEqual(nodes[0].parts.map(({ activity, until_ns: until }) => `${activity} ${until}`),
    ["released 50", "stepping 75", "waiting 100"]);
});

test("only the newest streams stay open", async () => {
  const [lost, permits] = [[], []];
  const listener = new BroadcastChannel("streams");
  for (let window = 0; window < MOST_STREAMS + 2; window++) {
    permits.push(new StreamPermit(() => {
      lost.push(window);
      permits[window].give();
    }));
    permits[window].take();
  }
  await new Promise((done) => (listener.onmessage = () => lost.length >= 2 && done()));
  for (const channel of [listener, ...permits]) channel.close();
  assert.deepEqual(lost.sort(), [0, 1]);
});
