// A short-lived thread that decrypts Raycast 1's database in memory. Its exit gives that memory back.
import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { parentPort, workerData } from "node:worker_threads";
import initSqlite from "@evolu/sqlite-wasm";
import { readIfPresent, stampOf } from "../system/files";
import { messageOf } from "../util/errors";
import type { DatabaseReply, DatabaseRequest } from "./raycast-database";

const ATTEMPTS = 5;
const { file, passphrase }: DatabaseRequest = workerData;

parentPort?.postMessage(await read());

async function read(): Promise<DatabaseReply> {
  for (let attempt = 1; ; attempt++) {
    try {
      return { rows: await query(snapshot()) };
    } catch (error) {
      const reason = messageOf(error);
      if (/no such (table|column)/.test(reason)) return { problem: "schema" };
      if (attempt === ATTEMPTS) return { problem: /not a database/.test(reason) ? "key" : "unreadable" };
      await sleep(50 * attempt);
    }
  }
}

/** The database and its write-ahead log as of one moment. Opening the files in SQLite would write to them. */
function snapshot(): Record<string, Buffer | undefined> {
  const before = stampOf(file);
  const files = { "": readFileSync(file), "-wal": readIfPresent(`${file}-wal`) };
  // The log may grow meanwhile: SQLite drops a torn last frame. Only a checkpoint makes the two disagree.
  if (stampOf(file) !== before) throw new Error("The database changed while it was being read.");
  return files;
}

async function query(files: Record<string, Buffer | undefined>): Promise<unknown[]> {
  const options = { wasmBinary: readFileSync(new URL("sqlite3.wasm", import.meta.url)), print() {}, printErr() {} };
  const sqlite = await initSqlite(options);
  for (const [suffix, bytes] of Object.entries(files)) {
    if (!bytes?.length) continue;
    sqlite.capi.sqlite3_js_posix_create_file(
      `/raycast.db${suffix}`,
      new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length),
    );
  }
  const database = new sqlite.oo1.DB("/raycast.db", "w", "multipleciphers-unix-none");
  // Without shared memory, SQLite reads a write-ahead log only in exclusive mode. The passphrase is hexadecimal.
  database.exec(
    `PRAGMA cipher='sqlcipher'; PRAGMA legacy=4; PRAGMA key='${passphrase}'; PRAGMA locking_mode=exclusive;`,
  );
  const columns = "name, CAST(preferences AS TEXT) AS preferences, CAST(tokenSets AS TEXT) AS tokenSets";
  return database.selectObjects(`SELECT ${columns} FROM extensions`);
}
