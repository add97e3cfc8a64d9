import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { installMacos } from "../../test/support/macos.mjs";
import { call, Home } from "../lib/home.mjs";
import { mean, median, millisecondsOf, repeat, residentMegabytes, THINKING_MS } from "../lib/measure.mjs";
import { copyExtensions } from "./installed.mjs";
import { OURS, peerServers, printRounds, start, takeTurns } from "./turns.mjs";

const CALLS = 40;
const REST_MS = 75_000;
const RESTS = 3;
const START = "Start to first tools/list (ms)";
const FIRST = "First call, mean of the tools (ms)";

/** The tools that `--tool` names, among all installed extensions. They really run, so they should only read. */
export async function real({ peer, rounds, tools, extensions, preferences, rest }) {
  if (tools.length === 0) return console.log("\nName tools with --tool to measure them.");
  const home = new Home().setTools({ mode: "blocklist", confirm: "changes", extensions: {} });
  try {
    installMacos(home);
    // The original asks the Keychain as it starts, and the usual stand-in's own start would count against it.
    home.write(home.path("bin", "security"), "#!/bin/sh\nexit 44\n", 0o700);
    const title = `With ${copyExtensions(home, extensions)} installed extensions, on stdio`;
    if (preferences) home.setPreferences(readFileSync(preferences));
    const peers = peerServers(peer);
    const samples = await takeTurns(home, peers, rounds, async (client, startMs) => ({
      [START]: startMs,
      ...(await useInTurn(client, tools)),
    }));
    printRounds(title, samples, [START, FIRST]);
    if (rest) printRounds(`After ${REST_MS / 1000} s of rest`, await afterRest(home, { ours: OURS, ...peers }, tools));
  } finally {
    await home.remove();
  }
}

async function useInTurn(client, tools) {
  const times = await repeat(tools.length, async (index) => {
    await sleep(THINKING_MS);
    const [firstMs, ...later] = await repeat(CALLS, () => timeTool(client, tools[index]));
    return { name: tools[index].name, firstMs, laterMs: median(later) };
  });
  const each = times.flatMap(({ name, firstMs, laterMs }) => [
    [`  ${name}, first (ms)`, firstMs],
    [`  ${name}, later (ms)`, laterMs],
  ]);
  return {
    [FIRST]: mean(times.map(({ firstMs }) => firstMs)),
    "Later calls, mean of the tools (ms)": mean(times.map(({ laterMs }) => laterMs)),
    [`Memory after ${CALLS} calls of each (MB)`]: residentMegabytes(client.transport.pid),
    ...Object.fromEntries(each),
  };
}

/** Each server runs once for every tool. All have used all the tools, and rest together; then each calls its own. */
async function afterRest(home, servers, tools) {
  const running = {};
  for (const [name, server] of Object.entries(servers)) {
    running[name] = await repeat(tools.length, async () => {
      const { client } = await start(home, server);
      await useInTurn(client, tools);
      return client;
    });
  }
  return repeat(RESTS, async () => {
    await sleep(REST_MS);
    const round = {};
    for (const [name, clients] of Object.entries(running)) {
      const memory = mean(clients.map((client) => residentMegabytes(client.transport.pid)));
      const times = await repeat(tools.length, async (index) => {
        await sleep(THINKING_MS);
        return timeTool(clients[index], tools[index]);
      });
      round[name] = {
        "Memory (MB)": memory,
        "A call, mean of the tools (ms)": mean(times),
        ...Object.fromEntries(tools.map((tool, index) => [`  ${tool.name} (ms)`, times[index]])),
      };
    }
    return round;
  });
}

function timeTool(client, { name, input }) {
  return millisecondsOf(async () => {
    const { text, isError } = await call(client, name, input);
    if (isError) throw new Error(`${name} failed: ${text}`);
  });
}
