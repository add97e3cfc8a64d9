import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { call } from "../lib/home.mjs";
import { median, millisecondsOf, repeat, residentMegabytes, THINKING_MS } from "../lib/measure.mjs";
import { homeWith, LARGE_TOOL } from "./catalog.mjs";
import { peerServers, printRounds, takeTurns } from "./turns.mjs";

const CALLS = 150;
const START = "Start to first tools/list (ms)";
const FIRST = `First call of a ${Math.round(LARGE_TOOL.length / 1000)} KB tool (ms)`;

/** Made-up tools at both ends of the range: a large bundle, and one that only loads `@raycast/api`. */
export async function compare({ peer, rounds }) {
  const home = homeWith(50);
  const samples = await takeTurns(home, peerServers(peer), rounds, measure).finally(() => home.remove());
  printRounds("With 50 extensions and 500 tools, on stdio", samples, [START, FIRST]);
}

async function measure(client, startMs) {
  const time = (name) =>
    millisecondsOf(async () => assert.equal((await call(client, name, { text: "echo" })).text, "echo"));
  await sleep(THINKING_MS);
  return {
    [START]: startMs,
    [FIRST]: await time("app0/tool0"),
    "Later calls of that tool (ms)": median(await repeat(CALLS, () => time("app0/tool0"))),
    "Calls of a trivial tool that loads the API (ms)": median(await repeat(CALLS, () => time("app1/tool0"))),
    [`Memory after ${CALLS} calls of each (MB)`]: residentMegabytes(client.transport.pid),
  };
}
