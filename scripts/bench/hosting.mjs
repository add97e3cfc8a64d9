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
    const ticks = await repeat(rounds, raycast.tick);
    const menus = await repeat(rounds, () => raycast.menu());
    const of = (reports, figure) => median(reports.map((report) => report[figure]));

    const { pid, url } = await home.status();
    await sleep(SETTLE_MS);
    const fresh = residentMegabytes(pid);
    const client = await home.http(url);
    await client.listTools();
    await repeat(20, () => call(client, "app0/tool0", { text: "echo" }));
    await sleep(SETTLE_MS);
    const before = processorMilliseconds(pid);
    await sleep(IDLE_MS);

    printTable("The detached server and the menu, 50 extensions", [
      ["Idle memory (MB)", fresh],
      ["Idle memory after 20 calls, a client connected (MB)", residentMegabytes(pid)],
      [`Processor time in ${IDLE_MS / 1000} idle seconds (ms)`, processorMilliseconds(pid) - before],
      ["Healthy tick: loading the command (ms)", of(ticks, "evaluateMs")],
      ["Healthy tick: all, to the final render (ms)", of(ticks, "loadMs")],
      ["Menu: all, to the first paint (ms)", of(menus, "paintMs")],
    ]);
  } finally {
    await home.remove();
  }
}
