// Many clients and calls against the detached server, while it is disturbed. docs/performance.md explains the method.
import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import { execa } from "execa";
import { Home } from "./lib/home.mjs";
import { handlesOf, median, printTable, residentMegabytes } from "./lib/measure.mjs";
import { Disturber } from "./soak/disturber.mjs";
import { installExtensions, Load } from "./soak/load.mjs";

/** Longer than an idle worker or connection is kept. */
const SETTLE_MS = 70_000;
const DEADLINE_MS = 30 * 60_000;
/** How much more memory the last quarter of the run may take than the third. */
const MAX_GROWTH = 1.15;

const options = { clients: { type: "string", default: "20" }, calls: { type: "string", default: "20000" } };
const { values } = parseArgs({ options });
const [clients, calls] = [Number(values.clients), Number(values.calls)];
if (!(clients >= 1 && clients <= 100 && calls >= 4000 && calls <= 200_000)) {
  console.error("Usage: npm run soak -- [--clients 1..100] [--calls 4000..200000]");
  process.exit(2);
}

const home = new Home();
try {
  await Promise.race([soak(), sleep(DEADLINE_MS, undefined, { ref: false }).then(() => assert.fail("Out of time."))]);
} finally {
  await home.remove();
}
process.exit();

async function soak() {
  installExtensions(home);
  const url = await home.start();
  const load = new Load(clients, () => home.http(url));
  const disturber = new Disturber(home);

  await load.connect();
  await load.run(calls / 20);
  const before = await restingHandles(load);
  await load.connect();
  // Kills come first, so that one server carries the rest and a leak has time to show.
  await disturber.during(load.run(calls / 5, { withKills: true }), { killsDue: () => load.sent / (calls / 20) });
  const { pid } = await home.status();
  const memory = [];
  for (let quarter = 0; quarter < 4; quarter++) {
    const samples = [];
    const sampler = setInterval(() => samples.push(residentMegabytes(pid)), 1000);
    await disturber.during(load.run((calls * 3) / 16));
    clearInterval(sampler);
    memory.push(median([...samples, residentMegabytes(pid)]));
  }
  const lost = await load.lostWrites();
  const after = await restingHandles(load);
  const restingMemory = residentMegabytes(pid);
  assert.equal((await home.status()).pid, pid, "The server died without being killed.");
  await home.stopServer();
  const leftover = await processesOfHome();

  const count = (counts) => Object.entries(counts).map(([name, amount]) => [name, String(amount)]);
  printTable(`${clients} clients, ${load.sent} calls`, [
    ...count(load.counts),
    ...count(disturber.counts),
    ...count({ "Wrong replies": load.wrong.length, "Lost writes": lost.length, "Processes left": leftover.length }),
    ["Memory by quarter (MB)", ...memory],
    ["Memory at rest (MB)", restingMemory],
    ["Threads at rest, before and after", `${before.threads}`, `${after.threads}`],
    ["Descriptors at rest, before and after", `${before.descriptors}`, `${after.descriptors}`],
  ]);
  assert.deepEqual(
    { wrong: load.wrong.slice(0, 3), lost: lost.slice(0, 3), leftover },
    { wrong: [], lost: [], leftover: [] },
  );
  assert(memory[3] <= memory[2] * MAX_GROWTH, "Memory did not level off.");
  assert(after.threads <= before.threads && after.descriptors <= before.descriptors, "Handles were left over.");
}

async function restingHandles(load) {
  await load.disconnect();
  await sleep(SETTLE_MS);
  return handlesOf((await home.status()).pid);
}

/** `e` adds each process's environment, where the scratch home shows. */
async function processesOfHome() {
  await sleep(1000);
  const { stdout } = await execa("ps", ["axeww"], { lines: true });
  return stdout.filter((line) => line.includes(home.folder)).map((line) => line.trim().split(" ")[0]);
}
