import { unlinkSync } from "node:fs";
import { join } from "node:path";
import type * as z from "zod/mini";
import { DEFAULT_CLIENT, readRecords } from "../clients/records";
import type { Paths } from "../settings/paths";
import { Store } from "../settings/store";
import { ifDiskAllows } from "../system/disk";
import { listIfPresent } from "../system/files";
import { codeOf } from "../util/errors";
import { sha256 } from "../util/names";
import type { Subject } from "./subject";

const ID_LENGTH = 20;

export function idOf({ clientId, extension, tool, action }: Subject, detail: unknown): string {
  return sha256(JSON.stringify([clientId, extension, tool, action, detail])).slice(0, ID_LENGTH);
}

/** Records that last no longer than their client. Each has a file, so that several writers need no lock. */
export class ClientFolder<T extends Subject & { id: string; at: number }> {
  constructor(
    private readonly paths: Paths,
    private readonly folder: string,
    private readonly schema: z.ZodMiniType<T>,
    private readonly isCurrent: (record: T) => boolean,
  ) {}

  get(id: string): T | undefined {
    const record = this.#store(id).read();
    return record?.id === id && this.isCurrent(record) ? record : undefined;
  }

  /** Newest first. Deletes what has ended. */
  list(): T[] {
    const ids = listIfPresent(this.folder).flatMap((file) => /^(\w+)\.json$/.exec(file)?.[1] ?? []);
    if (ids.length === 0) return [];
    const clients = new Set([DEFAULT_CLIENT, ...readRecords(this.paths).clients].map(({ id }) => id));
    const records = ids.flatMap((id) => {
      const record = this.get(id);
      if (record && clients.has(record.clientId)) return record;
      ifDiskAllows(() => this.remove(id));
      return [];
    });
    return records.sort((a, b) => b.at - a.at);
  }

  put(record: T): void {
    this.#store(record.id).write(record);
  }

  /** False if it was gone already. Of two processes, only one gets true. */
  remove(id: string): boolean {
    try {
      unlinkSync(this.#file(id));
      return true;
    } catch (error) {
      if (codeOf(error) === "ENOENT") return false;
      throw error;
    }
  }

  #store(id: string): Store<T> {
    return new Store(this.#file(id), this.schema);
  }

  #file(id: string): string {
    return join(this.folder, `${id}.json`);
  }
}
