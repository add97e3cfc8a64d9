import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { installRayBridge } from "../../test/support/raycast-app.mjs";
import { call } from "../lib/home.mjs";
import { median, printTable, processorMilliseconds, repeat, residentMegabytes } from "../lib/measure.mjs";
import { homeWith } from "./catalog.mjs";

/** Longer than a worker stays idle. */
const SETTLE_MS = 45_000;
const IDLE_MS = 30_000;

/** What RayBridge costs while nobody uses it. */
export async function hosting({ rounds }) {
  const home = homeWith(50);
  try {
    const raycast = await installRayBridge(home);
    await raycast.click("Start Server");
    const launches = [
      await measureMenu(home, raycast, rounds, "background"),
      await measureMenu(home, raycast, rounds, "userInitiated"),
    ];
    printTable("The menu-bar command, 50 extensions (ms)", [
      ["", "own work", "to first paint", "to last render"],
      ["Healthy tick", ...launches[0]],
      ["Opening the menu", ...launches[1]],
    ]);

    const { pid, url } = await home.status();
    await sleep(SETTLE_MS);
    const fresh = residentMegabytes(pid);
    const client = await home.http(url);
    await client.listTools();
    await repeat(20, () => call(client, "app0/tool0", { text: "echo" }));
    await sleep(SETTLE_MS);
    const before = processorMilliseconds(pid);
    await sleep(IDLE_MS);

    printTable("The detached server, 50 extensions", [
      ["Idle memory (MB)", fresh],
      ["Idle memory after 20 calls, a client connected (MB)", residentMegabytes(pid)],
      [`Processor time in ${IDLE_MS / 1000} idle seconds (ms)`, processorMilliseconds(pid) - before],
    ]);
  } finally {
    await home.remove();
  }
}

async function measureMenu(home, raycast, rounds, launchType) {
  const execArgv = ["--cpu-prof", `--cpu-prof-dir=${home.folder}`, "--cpu-prof-name=menu.cpuprofile"];
  const own = await repeat(rounds, async () => {
    await raycast.menu({ launchType, execArgv });
    return millisecondsWithin("menu-bar.js", JSON.parse(readFileSync(home.path("menu.cpuprofile"))));
  });
  const reports = await repeat(rounds, () => raycast.menu({ launchType }));
  return [own, reports.map(({ paintMs }) => paintMs), reports.map(({ loadMs }) => loadMs)].map(median);
}

/** The time for which code from `file` was on the stack. The rest is Raycast's: compiling, and React's reconciler. */
function millisecondsWithin(file, { nodes, samples, timeDeltas }) {
  const within = new Set();
  // A profile lists each caller before its callees.
  for (const { id, callFrame, children = [] } of nodes) {
    if (within.has(id) || callFrame.url.endsWith(file)) [id, ...children].forEach((one) => within.add(one));
  }
  return samples.reduce((sum, id, index) => sum + (within.has(id) ? timeDeltas[index] / 1000 : 0), 0);
}
