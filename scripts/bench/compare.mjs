import assert from "node:assert/strict";
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { BIN, call } from "../lib/home.mjs";
import { mean, median, millisecondsOf, printTable, repeat, residentMegabytes, THINKING_MS } from "../lib/measure.mjs";
import { homeWith, LARGE_TOOL } from "./catalog.mjs";
import { installTools } from "./installed.mjs";

const CALLS = 150;
const REAL_CALLS = 40;
const OURS = { args: [BIN, "serve"] };

/** Made-up tools at both ends of the range: a large bundle, and one that only loads `@raycast/api`. */
export function compare({ peer, rounds }) {
  const floor = { args: [join(import.meta.dirname, "echo-server.mjs")] };
  const start = "Start to first tools/list (ms)";
  const first = `First call of a ${Math.round(LARGE_TOOL.length / 1000)} KB tool (ms)`;
  return takeTurns(homeWith(50), { floor, ...peerServer(peer) }, rounds, [start, first], async (client, startMs) => {
    const time = (name) =>
      millisecondsOf(async () => assert.equal((await call(client, name, { text: "echo" })).text, "echo"));
    await sleep(THINKING_MS);
    return {
      [start]: startMs,
      [first]: await time("app0/tool0"),
      "Later calls of that tool (ms)": median(await repeat(CALLS, () => time("app0/tool0"))),
      "Calls of a trivial tool that loads the API (ms)": median(await repeat(CALLS, () => time("app1/tool0"))),
      [`Memory after ${CALLS} calls of each (MB)`]: residentMegabytes(client.transport.pid),
    };
  });
}

/** The tools that `--tool` names. They really run, so they should be ones that only read. */
export async function real({ peer, rounds, tools, preferences }) {
  if (tools.length === 0) return console.log("\nName tools with --tool to measure them.");
  const home = homeWith(50);
  installTools(home, tools);
  if (preferences) home.setPreferences(readFileSync(preferences));

  const first = "First call, mean of the tools (ms)";
  await takeTurns(home, peerServer(peer), rounds, [first], async (client) => {
    const times = await repeat(tools.length, async (index) => {
      await sleep(THINKING_MS);
      const [firstMs, ...later] = await repeat(REAL_CALLS, () => timeTool(client, tools[index]));
      return { name: tools[index].name, firstMs, laterMs: median(later) };
    });
    const memory = residentMegabytes(client.transport.pid);
    await sleep(THINKING_MS);
    const againMs = await timeTool(client, tools[0]);
    const each = times.flatMap(({ name, firstMs, laterMs }) => [
      [`  ${name}, first (ms)`, firstMs],
      [`  ${name}, later (ms)`, laterMs],
    ]);
    return {
      [first]: mean(times.map(({ firstMs }) => firstMs)),
      "Later calls, mean of the tools (ms)": mean(times.map(({ laterMs }) => laterMs)),
      [`Memory after ${REAL_CALLS} calls of each (MB)`]: memory,
      "Back to the first tool, after the others (ms)": againMs,
      ...Object.fromEntries(each),
    };
  });
}

function timeTool(client, { name, input }) {
  return millisecondsOf(async () => {
    const { text, isError } = await call(client, name, input);
    if (isError) throw new Error(`${name} failed: ${text}`);
  });
}

function peerServer(command) {
  return command ? { peer: { command: "/bin/sh", args: ["-c", `exec ${command}`] } } : {};
}

/** The servers take turns, so that noise reaches them all alike. `cached` names the rows that a compile cache helps. */
async function takeTurns(home, others, rounds, cached, measure) {
  const sample = async (server) => {
    let client;
    const startMs = await millisecondsOf(async () => {
      client = await home.stdio({ ...server, env: { PATH: `${home.env.PATH}:${process.env.PATH}` } });
      await client.listTools();
    });
    return measure(client, startMs).finally(() => client.close());
  };
  const round = async () => {
    for (const cache of ["state", "data"]) rmSync(home.config(cache), { recursive: true, force: true });
    const samples = { uncached: await sample(OURS) };
    for (const [name, server] of Object.entries({ ours: OURS, ...others })) samples[name] = await sample(server);
    return samples;
  };
  // The first round fills the other servers' caches, and does not count.
  const [, ...samples] = await repeat(rounds + 1, round).finally(() => home.remove());

  const names = Object.keys(others);
  const of = (name, row) => median(samples.map((one) => one[name][row]));
  const line = (title, own, row) => [
    title,
    of(own, row),
    ...names.flatMap((name) => [of(name, row), of(own, row) / of(name, row)]),
  ];
  printTable(`With 50 extensions and 500 tools, on stdio; medians of ${rounds} rounds`, [
    ["", "ours", ...names.flatMap((name) => [name, `ours ÷ ${name}`])],
    ...Object.keys(samples[0].ours).map((row) => line(row, "ours", row)),
    ...cached.map((row) => line(`With no compile cache yet: ${row}`, "uncached", row)),
  ]);
}
