import assert from "node:assert/strict";
import { test } from "node:test";
import { Unreachable, answerOf, plan, verify } from "../static/api.js";

test("the server's answers and refusals come as they are", async () => {
  assert.deepEqual(await answerOf(new Response('{"id": "x"}')), { id: "x" });
  assert.deepEqual(await answerOf(new Response('{"error": "no"}', { status: 429 })), { error: "no" });
  assert.deepEqual(await answerOf(new Response(null, { status: 204 })), {});
});

test("a proxy's answer is a refusal that names its status", async () => {
  for (const [status, body] of [[413, "<html>"], [502, ""], [200, "<form>"], [401, '{"message": "log in"}'],
    [200, "null"]]) {
    const { error, foreign } = await answerOf(new Response(body, { status }));
    assert.match(error, new RegExp(`proxy .* “${status}”`));
    assert.ok(foreign);
  }
});

test("only a request without any answer is one to try again", async () => {
  globalThis.fetch = () => Promise.reject(new TypeError("no route"));
  await assert.rejects(plan({}), Unreachable);
});

test("the progress of a search is read however its bytes are cut", async () => {
  const bytes = new TextEncoder().encode('{"done": 0.5}\n{"findings": ["Δ"]}\n');
  const body = new ReadableStream({
    start(stream) {
      for (const byte of bytes) stream.enqueue(Uint8Array.of(byte));
      stream.close();
    },
  });
  globalThis.fetch = async () => new Response(body, { headers: { "Content-Type": "application/x-ndjson" } });
  const lines = [];
  for await (const line of verify({})) lines.push(line);
  assert.deepEqual(lines, [{ done: 0.5 }, { findings: ["Δ"] }]);
});
