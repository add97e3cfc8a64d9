import { rmSync } from "node:fs";
import type * as z from "zod/mini";
import { check, isObject, tryParseJson } from "../util/json";
import { ifDiskAllows } from "../system/disk";
import { readIfPresent, writeAtomically, type WriteOptions } from "../system/files";
import { withLock } from "./lock";

const VERSION = 1;

/** A JSON file that only the bridge writes. A damaged one counts as absent; a newer release's is left alone. */
export class Store<T extends object> {
  constructor(
    readonly file: string,
    private readonly schema: z.ZodMiniType<T>,
    private readonly options?: WriteOptions,
  ) {}

  read(): T | undefined {
    const stored = tryParseJson(readIfPresent(this.file)?.toString());
    if (!isObject(stored)) return undefined;
    if (typeof stored.version === "number" && stored.version > VERSION) {
      throw new Error(`${this.file} was written by a newer RayBridge. Update this one.`);
    }
    return check(this.schema, stored).data;
  }

  /** Writes only if the value differs, so that watchers and the disk stay quiet. */
  write(value: T): void {
    if (JSON.stringify(this.read()) === JSON.stringify(value)) return;
    this.#change(() => writeAtomically(this.file, `${JSON.stringify({ version: VERSION, ...value })}\n`, this.options));
  }

  update(change: (current: T | undefined) => T): void {
    withLock(this.file, () => this.write(change(this.read())));
  }

  remove(): void {
    this.#change(() => rmSync(this.file, { force: true }));
  }

  /** What is not durable can be made again, so a full or read-only disk is no reason to fail for it. */
  #change(write: () => void): void {
    if (this.options?.durable === false) ifDiskAllows(write);
    else write();
  }
}
