import assert from "node:assert/strict";
import { test } from "node:test";
import { bundles } from "../static/bundles.js";
import { Draft, parseEdits, withEdit } from "../static/draft.js";
import { linkTo, readLink } from "../static/link.js";
import { chainSeats, fixedSeats, treeSeats } from "../static/seats.js";

test("a link keeps a script exactly, and away from the server", () => {
  const settings = { nodes: "8", "param.a": "x&y=#", script: '\n\ndef f():\n    return "Δ" # 100% + &' };
  const url = new URL(linkTo(settings), "http://localhost/");
  assert.deepEqual(readLink(url), settings);
  assert.doesNotMatch(url.search, /script/);
  assert.equal(linkTo({ nodes: "8", script: "" }), "?nodes=8");
});

test("equal links are bundled, and arcs keep their direction", () => {
  const links = [0, 1, 1, 0, 0, 1, 2, 2];
  assert.deepEqual([...bundles(links, false).values()], [{ from: 0, to: 1, times: 3 }, { from: 2, to: 2, times: 1 }]);
  assert.deepEqual([...bundles(links, true).values()].map(({ times }) => times), [2, 1, 1]);
});

test("a draft says what is wrong with it, and where", () => {
  assert.equal(String(Draft.parse("2 - 1; 0–1", 3)), "0-1, 1-2");
  for (const [text, complaint] of [["0-3", /no node 3/], ["1-1", /itself/], ["0_1", /no link/]]) {
    assert.match(Draft.parse(text, 3), complaint);
  }
  assert.deepEqual(new Draft([0, 1, 2, 3]).flaw(4, 2).nodes, [2, 3]);
  assert.deepEqual(new Draft([0, 1, 0, 2, 0, 3]).flaw(4, 2).nodes, [0]);
  assert.equal(new Draft([0, 1, 1, 2]).flaw(3, 2), null);
});

test("an edit drops those of later rounds", () => {
  assert.deepEqual([...parseEdits(withEdit("2:0-1;9:0-2", 5, new Draft([1, 2, 0, 1])))], [[2, "0-1"], [5, "0-1,1-2"]]);
});

test("every node gets a seat of its own on the canvas", () => {
  for (const n of [2, 9, 41, 300]) {
    const path = Array.from({ length: n - 1 }, (_, node) => [node, node + 1]).flat();
    for (const seats of [...[undefined, "star", "ring"].map((shape) => fixedSeats(shape, n)),
      chainSeats("path", n, path), treeSeats(n, path)]) {
      assert.ok(seats.every((coordinate) => Math.abs(coordinate) <= 1.001));
      assert.equal(new Set(Array.from({ length: n }, (_, node) =>
        String(seats.slice(2 * node, 2 * node + 2)))).size, n);
    }
  }
  assert.equal(treeSeats(3, [0, 1]), null);
});
