import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { stampOf } from "../system/files";
import type { Paths } from "../settings/paths";
import { canReadDatabase } from "../settings/raycast-app";
import { messageOf } from "../util/errors";
import { Keychain, RETRY_HINT } from "./keychain";
import { parseRows, type StoredInRaycast } from "./raycast-rows";

export interface DatabaseRequest {
  file: string;
  passphrase: string;
}

export type DatabaseReply = { rows: unknown[] } | { problem: keyof typeof PROBLEMS };

/** What Raycast holds for an extension. Both are absent where there is no database to read. */
export interface Lookup {
  stored?: StoredInRaycast;
  /** Why the database could not be read. */
  problem?: string;
}

const NOTHING: StoredInRaycast = { preferences: new Map(), tokens: [] };
const PROBLEMS = {
  schema: "Raycast's database no longer has the layout that RayBridge knows. Look for an update of RayBridge.",
  key: `The Keychain's key does not open Raycast's database. ${RETRY_HINT}`,
  unreadable: "Raycast's database kept changing while it was read, or is damaged. Try again.",
};

/** Raycast 1's stored preferences and tokens, read when a call needs them and the files have changed. */
export class RaycastDatabase {
  readonly #keychain: Keychain;
  #last?: { stamp: string; contents: Promise<Map<string, StoredInRaycast>> };
  #reading?: Promise<unknown>;

  constructor(
    private readonly paths: Paths,
    private readonly workerFile: string,
  ) {
    this.#keychain = new Keychain(paths);
  }

  async lookUp(extension: string): Promise<Lookup> {
    if (!canReadDatabase(this.paths)) return {};
    try {
      const contents = await this.#contents(await this.#keychain.passphrase());
      return { stored: contents.get(extension) ?? NOTHING };
    } catch (error) {
      return { problem: messageOf(error) };
    }
  }

  close(): void {
    this.#keychain.close();
  }

  async #contents(passphrase: string): Promise<Map<string, StoredInRaycast>> {
    // One read at a time: each takes several times the file's size in memory.
    await this.#reading;
    const file = this.paths.raycastDatabase;
    const stamp = `${stampOf(file)} ${stampOf(`${file}-wal`)}`;
    if (!this.#last || (this.#last.stamp !== stamp && !this.#reading)) {
      this.#last = { stamp, contents: this.#read({ file, passphrase }) };
      this.#reading = this.#last.contents
        .catch(() => (this.#last = undefined))
        .finally(() => (this.#reading = undefined));
    }
    return this.#last.contents;
  }

  async #read(workerData: DatabaseRequest): Promise<Map<string, StoredInRaycast>> {
    const worker = new Worker(this.workerFile, { workerData, env: {}, execArgv: [], stdout: true, stderr: true });
    try {
      const reply: DatabaseReply = (await once(worker, "message"))[0];
      if ("problem" in reply) throw new Error(PROBLEMS[reply.problem]);
      return parseRows(reply.rows);
    } finally {
      await worker.terminate();
    }
  }
}
