// Many clients and calls against the detached server, while it is disturbed. docs/performance.md explains the method.
import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import { execa } from "execa";
import { Home } from "./lib/home.mjs";
import { handlesOf, median, printTable, repeat, residentMegabytes } from "./lib/measure.mjs";
import { PUBLIC_URL } from "./lib/pairing.mjs";
import { registerClients } from "./soak/clients.mjs";
import { Disturber } from "./soak/disturber.mjs";
import { installExtensions, VIEW } from "./soak/extensions.mjs";
import { checkHistory } from "./soak/history.mjs";
import { Load } from "./soak/load.mjs";
import { Provider } from "./soak/provider.mjs";

/** Longer than an idle worker or connection is kept. */
const SETTLE_MS = 70_000;
const VIEW_IDLE_MS = 5 * 60_000;
const DEADLINE_MS = 30 * 60_000;
/** How much more memory the last quarter may take than the third, and the last rest than the one halfway. */
const MAX_GROWTH = 1.15;

const { values } = parseArgs({
  options: {
    clients: { type: "string", default: "20" },
    calls: { type: "string", default: "20000" },
    // Ends the last live views by turning their command off, in place of waiting for them to expire.
    quick: { type: "boolean" },
  },
});
const [size, calls] = [Number(values.clients), Number(values.calls)];
if (!(size >= 2 && size <= 100 && calls >= 1000 && calls <= 200_000)) {
  console.error("Usage: npm run soak -- [--clients 2..100] [--calls 1000..200000] [--quick]");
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
  const provider = await new Provider().start(home);
  const letProgramsSleep = (sleepSeconds) =>
    home.setPreferences({ signed: { tokenUrl: provider.url }, faulty: { sleepSeconds } });
  installExtensions(home);
  await home.cli(["confirm", "changes", "guarded"]);
  // A killed server cannot end its programs, so until the last kill they end by themselves.
  letProgramsSleep("20");
  const clients = await registerClients(home, await home.start(["--public-url", PUBLIC_URL]), size);
  const load = new Load(home, clients);
  const disturber = new Disturber(home, clients);

  await connect(clients);
  // Kills come first, so that one server carries the rest and a leak has time to show.
  const killsDue = () => Math.min(5, load.sent / (calls / 25));
  await disturber.during(load.run(calls / 5, { withKills: true }), { killsDue });
  // A kill between a provider's answer and its storing leaves a spent token, which the next refresh uses.
  await load.run(calls / 40, { withKills: true });
  const excusedReplays = Math.min(provider.replays, disturber.counts.Kills);

  letProgramsSleep("600");
  const { pid } = await home.status();
  const memory = [];
  const quarter = (calls - load.sent) / 4;
  const runHalf = () =>
    repeat(2, async () => {
      const samples = [];
      const sampler = setInterval(() => samples.push(residentMegabytes(pid)), 1000);
      await disturber.during(load.run(quarter));
      clearInterval(sampler);
      memory.push(median([...samples, residentMegabytes(pid)]));
    });
  await runHalf();
  const before = await rest(clients, { isQuick: true });
  await connect(clients);
  await runHalf();
  const { lost, unwanted } = await load.checkWrites();
  const after = await rest(clients, { isQuick: values.quick });
  assert.equal(after.pid, pid, "The server died without being killed.");
  await home.stopServer();
  await sleep(1000);

  const faults = {
    "Wrong replies": load.wrong,
    "Lost writes": lost,
    "Writes by refused calls": unwanted,
    "Changes without a yes": load.changes.unallowed(),
    "Allowed changes that were not made": load.changes.unmade(),
    "Faults in the history": await checkHistory(home, load.changes.latest),
    "Processes beside the resting server": after.others,
    "Processes left after a stop": await processesOfHome(),
  };
  const replays = provider.replays - excusedReplays;
  const counts = { ...load.counts, ...disturber.counts, "Refreshes by an extension": provider.refreshes };
  printTable(`${size} clients, ${load.sent} calls`, [
    ...Object.entries(counts).map(([name, amount]) => [name, `${amount}`]),
    ["Spent tokens used again", `${replays}`],
    ...Object.entries(faults).map(([name, found]) => [name, `${found.length}`]),
    ["Memory by quarter (MB)", ...memory],
    ["Memory at rest, halfway and after (MB)", before.memory, after.memory],
    ["Threads at rest, halfway and after", `${before.threads}`, `${after.threads}`],
    ["Descriptors at rest, halfway and after", `${before.descriptors}`, `${after.descriptors}`],
  ]);
  for (const [name, found] of Object.entries(faults))
    assert(found.length === 0, `${name}: ${JSON.stringify(found.slice(0, 5), null, 2)}`);
  assert(replays === 0, "An extension's refresh token was used twice.");
  assert(after.threads <= before.threads && after.descriptors <= before.descriptors, "Handles were left over.");
  assert(memory[3] <= memory[2] * MAX_GROWTH, "Memory did not level off.");
  assert(after.memory <= before.memory * MAX_GROWTH, "The resting server has grown.");
}

async function connect(clients) {
  await home.cli(["enable", VIEW, "toggled/echo"]);
  await Promise.all(clients.map((client) => client.connect()));
}

/** What the server holds once its clients have left and their views have ended. */
async function rest(clients, { isQuick }) {
  await Promise.all(clients.map((client) => client.close()));
  await (isQuick ? home.cli(["disable", VIEW]) : sleep(VIEW_IDLE_MS));
  await sleep(SETTLE_MS);
  const { pid } = await home.status();
  const others = (await processesOfHome(pid)).filter((line) => parseInt(line) !== pid);
  return { pid, others, memory: residentMegabytes(pid), ...handlesOf(pid) };
}

/** `e` adds each process's environment, where the scratch home shows. A zombie has none, but it has a parent. */
async function processesOfHome(server) {
  const { stdout } = await execa("ps", ["axeww", "-o", "pid=,ppid=,command="], { lines: true });
  return stdout
    .filter((line) => line.includes(home.folder) || Number(line.trim().split(/\s+/)[1]) === server)
    .map((line) => line.trim().slice(0, 60));
}
