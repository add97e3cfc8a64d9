import { setTimeout as sleep } from "node:timers/promises";
import { call } from "../lib/home.mjs";
import { printTable, processorMilliseconds, repeat, residentMegabytes } from "../lib/measure.mjs";
import { homeWith } from "./catalog.mjs";

/** Long enough for idle workers to end, and the heap to shrink. */
const SETTLE_MS = 60_000;
const IDLE_MS = 30_000;
const CALLS = 150;

/** What the detached server costs while nobody uses it. */
export async function hosting() {
  const home = homeWith(50);
  try {
    const url = await home.start();
    const { pid } = await home.status();
    await sleep(SETTLE_MS);
    const fresh = residentMegabytes(pid);

    const client = await home.http(url);
    await client.listTools();
    for (const tool of ["app0/tool0", "app1/tool1"]) await repeat(CALLS, () => call(client, tool, { text: "echo" }));
    await sleep(SETTLE_MS);
    const before = processorMilliseconds(pid);
    await sleep(IDLE_MS);

    printTable("The detached server, 50 extensions", [
      ["Idle memory (MB)", fresh],
      [`Idle memory after ${CALLS} calls of each tool, a client connected (MB)`, residentMegabytes(pid)],
      [`Processor time in ${IDLE_MS / 1000} idle seconds (ms)`, processorMilliseconds(pid) - before],
    ]);
  } finally {
    await home.remove();
  }
}
