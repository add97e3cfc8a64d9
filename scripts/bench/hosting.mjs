import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { call } from "../lib/home.mjs";
import { millisecondsOf, printTable, processorMilliseconds, repeat, residentMegabytes } from "../lib/measure.mjs";
import { homeWith } from "./catalog.mjs";
import { installViews } from "./views.mjs";

/** Long enough for idle workers to end, and the heap to shrink. */
const SETTLE_MS = 60_000;
const IDLE_MS = 30_000;
const CALLS = 150;
const VIEWS = 10;

/** What a server costs while nobody uses it. */
export async function hosting() {
  const home = installViews(homeWith(50));
  try {
    const url = await home.start();
    const detached = (await home.status()).pid;
    const clients = [await home.http(url), await home.stdio()];
    const pids = [detached, clients[1].transport.pid];
    await sleep(SETTLE_MS);
    const fresh = pids.map(residentMegabytes);

    for (const client of clients) {
      await client.listTools();
      for (const tool of ["app0/tool0", "app1/tool0"]) await repeat(CALLS, () => call(client, tool, { text: "echo" }));
    }
    await sleep(SETTLE_MS);
    const afterCalls = pids.map(residentMegabytes);

    for (const client of clients) {
      const results = await repeat(VIEWS, () => call(client, "app/cmd_list", {}));
      assert.ok(results.every(({ text }) => text.includes('"handle"')));
    }
    const withViews = pids.map(residentMegabytes);
    // Turning the commands off ends their views, as five idle minutes would.
    home.setTools({});
    await sleep(SETTLE_MS);
    const before = pids.map(processorMilliseconds);
    await sleep(IDLE_MS);
    const used = pids.map((pid, index) => processorMilliseconds(pid) - before[index]);
    const rested = pids.map(residentMegabytes);
    const waking = await repeat(clients.length, (index) =>
      millisecondsOf(() => call(clients[index], "app1/tool0", { text: "echo" })),
    );

    printTable("At rest, 50 extensions, a client connected", [
      ["", "detached", "serve, on stdio"],
      ["Memory before any call (MB)", ...fresh],
      [`Memory after ${CALLS} calls of each tool (MB)`, ...afterCalls],
      [`Memory just after opening ${VIEWS} views (MB)`, ...withViews],
      ["Memory once those have ended (MB)", ...rested],
      [`Processor time in ${IDLE_MS / 1000} seconds (ms)`, ...used],
      ["A trivial call after that rest (ms)", ...waking],
    ]);
  } finally {
    await home.remove();
  }
}
