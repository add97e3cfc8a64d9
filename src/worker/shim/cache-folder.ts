import { existsSync, rmSync, statSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { listIfPresent, readIfPresent, writeAtomically } from "../../core/system/files";
import { keyFileName } from "../../core/util/names";

/** One cache namespace on disk: a file per entry, whose modification time is its last use. */
export class CacheFolder {
  /** Sizes by file, least recently used first. Read at the first write, which is the first to need it. */
  #sizes?: Map<string, number>;
  #total = 0;

  constructor(readonly path: string) {}

  get isEmpty(): boolean {
    return this.#files().length === 0;
  }

  has(key: string): boolean {
    return existsSync(this.#fileOf(key));
  }

  get(key: string): string | undefined {
    const file = this.#fileOf(key);
    const data = readIfPresent(file);
    if (data) this.#use(file, data.length);
    return data?.toString();
  }

  set(key: string, data: string, capacity: number): void {
    const sizes = this.#sizes ?? this.#scan();
    const file = this.#fileOf(key);
    writeAtomically(file, data, { durable: false });
    this.#use(file, Buffer.byteLength(data));
    for (const oldest of sizes.keys()) {
      if (this.#total <= capacity) break;
      this.#remove(oldest);
    }
  }

  remove(key: string): boolean {
    const existed = this.has(key);
    this.#remove(this.#fileOf(key));
    return existed;
  }

  clear(): void {
    this.#files().forEach((file) => this.#remove(file));
  }

  #use(file: string, size: number): void {
    this.#count(file, size);
    // The file system's own clock is too coarse to order uses in quick succession.
    const seconds = (performance.timeOrigin + performance.now()) / 1000;
    try {
      utimesSync(file, seconds, seconds);
    } catch {
      // Another call has just evicted it.
    }
  }

  #remove(file: string): void {
    rmSync(file, { force: true });
    this.#count(file, undefined);
  }

  #count(file: string, size: number | undefined): void {
    if (!this.#sizes) return;
    this.#total += (size ?? 0) - (this.#sizes.get(file) ?? 0);
    this.#sizes.delete(file);
    if (size !== undefined) this.#sizes.set(file, size);
  }

  #scan(): Map<string, number> {
    this.#sizes = new Map();
    this.#files()
      .map((file) => ({ file, stats: statSync(file, { throwIfNoEntry: false }) }))
      .sort((a, b) => (a.stats?.mtimeMs ?? 0) - (b.stats?.mtimeMs ?? 0))
      .forEach(({ file, stats }) => this.#count(file, stats?.size));
    return this.#sizes;
  }

  #fileOf(key: string): string {
    return join(this.path, `${keyFileName(String(key))}.entry`);
  }

  #files(): string[] {
    return listIfPresent(this.path)
      .filter((name) => name.endsWith(".entry"))
      .map((name) => join(this.path, name));
  }
}
