import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { BIN, call } from "../lib/home.mjs";
import { median, millisecondsOf, printTable, repeat, residentMegabytes } from "../lib/measure.mjs";
import { homeWith, LARGE_TOOL } from "./catalog.mjs";

const CALLS = 150;
/** A model takes longer than this between seeing the tools and calling one. */
const THINKING_MS = 1500;

const ROWS = {
  start: "Start to first tools/list (ms)",
  first: `First call of a ${Math.round(LARGE_TOOL.length / 1000)} KB tool (ms)`,
  later: "Later calls of that tool (ms)",
  trivial: "Calls of a trivial tool (ms)",
  memory: `Resident memory after ${CALLS} calls of each (MB)`,
  withApi: "Calls of a trivial tool that loads the API (ms)",
};

/** Runs the servers in turn, so that the machine's moods reach them all alike. */
export async function compare({ peer, rounds }) {
  const home = homeWith(50);
  const servers = {
    ours: { args: [BIN, "serve"] },
    floor: { args: [join(import.meta.dirname, "echo-server.mjs")] },
    ...(peer && { peer: { command: "/bin/sh", args: ["-c", `exec ${peer}`] } }),
  };
  const samples = { ours: [], floor: [], peer: [], uncached: [] };
  try {
    // Round 0 fills each server's caches, and does not count.
    for (let round = 0; round <= rounds; round++) {
      for (const [name, server] of Object.entries(servers)) {
        const sample = await measure(home, server, CALLS);
        if (round > 0) samples[name].push(sample);
      }
    }
    samples.uncached = await repeat(rounds, () => {
      for (const cache of ["state", "data"]) rmSync(home.config(cache), { recursive: true, force: true });
      return measure(home, servers.ours, 1);
    });
  } finally {
    await home.remove();
  }

  const others = Object.keys(servers).slice(1);
  const of = (name, row) => median(samples[name].map((sample) => sample[row]));
  const line = (title, own, row) => [
    title,
    of(own, row),
    ...others.flatMap((name) => [of(name, row), of(own, row) / of(name, row)]),
  ];
  printTable(`50 extensions, 500 tools, stdio; medians of ${rounds} rounds`, [
    ["", "ours", ...others.flatMap((name) => [name, `ours ÷ ${name}`])],
    ...Object.entries(ROWS).map(([row, title]) => line(title, "ours", row)),
    line("Start, the first time after an install (ms)", "uncached", "start"),
    line("First call, the first time after an install (ms)", "uncached", "first"),
  ]);
}

async function measure(home, server, calls) {
  let client;
  const start = await millisecondsOf(async () => {
    client = await home.stdio({ ...server, env: { PATH: `${home.env.PATH}:${process.env.PATH}` } });
    await client.listTools();
  });
  const time = (name) =>
    millisecondsOf(async () => assert.equal((await call(client, name, { text: "echo" })).text, "echo"));
  await sleep(THINKING_MS);
  const first = await time("app0/tool0");
  const later = median(await repeat(calls, () => time("app0/tool0")));
  const trivial = median(await repeat(calls, () => time("app1/tool1")));
  const memory = residentMegabytes(client.transport.pid);
  const withApi = median(await repeat(calls, () => time("app1/tool2")));
  await client.close();
  return { start, first, later, trivial, memory, withApi };
}
