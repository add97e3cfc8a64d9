import { rmSync } from "node:fs";
import { BIN } from "../lib/home.mjs";
import { median, millisecondsOf, printTable, repeat } from "../lib/measure.mjs";

export const OURS = { args: [BIN, "serve"] };

/** The servers that `--peer` names, by their columns' titles. */
export function peerServers(commands) {
  const server = (command) => ({ command: "/bin/sh", args: ["-c", `exec ${command}`] });
  return Object.fromEntries(commands.map((command, index) => [`peer ${index + 1}`, server(command)]));
}

/** Starts a server, and times that up to its first list of tools. */
export async function start(home, server) {
  let client;
  const startMs = await millisecondsOf(async () => {
    client = await home.stdio({ ...server, env: { PATH: `${home.env.PATH}:${process.env.PATH}` } });
    await client.listTools();
  });
  return { client, startMs };
}

/**
 * The servers take turns, so that noise reaches them all alike. Gives each round's measures by server, with those of
 * ours without its compile caches as `uncached`.
 */
export async function takeTurns(home, others, rounds, measure) {
  const sample = async (server) => {
    const { client, startMs } = await start(home, server);
    return measure(client, startMs).finally(() => client.close());
  };
  // The first round fills the other servers' caches, and does not count.
  const [, ...samples] = await repeat(rounds + 1, async () => {
    for (const cache of ["state", "data"]) rmSync(home.config(cache), { recursive: true, force: true });
    const round = { uncached: await sample(OURS) };
    for (const [name, server] of Object.entries({ ours: OURS, ...others })) round[name] = await sample(server);
    return round;
  });
  return samples;
}

/** Prints the rounds' medians side by side. `cached` names the rows that a compile cache helps. */
export function printRounds(title, samples, cached = []) {
  const others = Object.keys(samples[0]).filter((name) => name !== "ours" && name !== "uncached");
  const of = (name, row) => median(samples.map((one) => one[name][row]));
  const line = (label, own, row) => [
    label,
    of(own, row),
    ...others.flatMap((name) => [of(name, row), of(own, row) / of(name, row)]),
  ];
  printTable(`${title}; medians of ${samples.length} rounds`, [
    ["", "ours", ...others.flatMap((name) => [name, `ours ÷ ${name}`])],
    ...Object.keys(samples[0].ours).map((row) => line(row, "ours", row)),
    ...cached.map((row) => line(`With no compile cache yet: ${row}`, "uncached", row)),
  ]);
}
