import assert from "node:assert/strict";
import { statSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { createRaycastDatabase } from "../../test/support/raycast-database.mjs";
import { call } from "../lib/home.mjs";
import { median, millisecondsOf, printTable, residentMegabytes } from "../lib/measure.mjs";
import { homeWith } from "./catalog.mjs";

/** Pings the server while a call makes it read a large database. */
export async function database() {
  const home = homeWith(50);
  try {
    home.invent(
      "stored",
      { read: () => api.getPreferenceValues().name },
      { preferences: [{ name: "name", required: true }] },
    );
    const { file, exec, store } = createRaycastDatabase(home);
    store("stored", { preferences: { name: "found" } });
    exec("CREATE TABLE history (data BLOB)");
    for (let megabyte = 0; megabyte < 100; megabyte++) exec("INSERT INTO history VALUES (randomblob(1000000))");
    exec("PRAGMA wal_checkpoint(TRUNCATE)");

    const client = await home.http(await home.start());
    await call(client, "app1/tool1", { text: "echo" });
    const { pid } = await home.status();
    const before = residentMegabytes(pid);
    let readMs;
    const reading = millisecondsOf(async () => assert.equal((await call(client, "stored/read")).text, "found"));
    reading.then(
      (ms) => (readMs = ms),
      () => (readMs = NaN),
    );
    const pings = [];
    while (readMs === undefined) pings.push(await millisecondsOf(() => client.ping()));
    await reading;
    await sleep(1000);

    printTable(`A Raycast 1 database of ${Math.round(statSync(file).size / 1e6)} MB`, [
      ["The call that reads it (ms)", readMs],
      [`Median of ${pings.length} pings meanwhile (ms)`, median(pings)],
      ["Slowest ping (ms)", Math.max(...pings)],
      ["Memory before (MB)", before],
      ["Memory a second after (MB)", residentMegabytes(pid)],
    ]);
  } finally {
    await home.remove();
  }
}
