import { existsSync, rmSync, statSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { diskCauseOf, listIfPresent, readIfPresent, writeAtomically } from "../../core/system/files";
import { keyFileName } from "../../core/util/names";

/** One cache namespace on disk: a file per entry, whose modification time is its last use. */
export class CacheFolder {
  /** Sizes by file, least recently used first. Read at the first write, which is the first to need it. */
  #sizes?: Map<string, number>;
  #total = 0;
  /** By file, the changes that the disk refused. They hold for this run, which need not fail for a cache. */
  readonly #unsaved = new Map<string, string | undefined>();

  constructor(
    readonly path: string,
    private readonly onRefusal: (cause: string) => void,
  ) {}

  get isEmpty(): boolean {
    return this.#files().length === 0;
  }

  fileOf(key: string): string {
    return join(this.path, `${keyFileName(String(key))}.entry`);
  }

  has(key: string): boolean {
    const file = this.fileOf(key);
    return this.#unsaved.has(file) ? this.#unsaved.get(file) !== undefined : existsSync(file);
  }

  get(key: string): string | undefined {
    const file = this.fileOf(key);
    if (this.#unsaved.has(file)) return this.#unsaved.get(file);
    const data = readIfPresent(file);
    if (data) this.#use(file, data.length);
    return data?.toString();
  }

  set(key: string, data: string, capacity: number): void {
    const sizes = this.#sizes ?? this.#scan();
    const file = this.fileOf(key);
    if (!this.#save(file, data)) return;
    this.#use(file, Buffer.byteLength(data));
    for (const oldest of sizes.keys()) {
      if (this.#total <= capacity) break;
      this.#remove(oldest);
    }
  }

  remove(key: string): boolean {
    const existed = this.has(key);
    this.#remove(this.fileOf(key));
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
    this.#save(file, undefined);
    this.#count(file, undefined);
  }

  #save(file: string, data: string | undefined): boolean {
    try {
      if (data === undefined) rmSync(file, { force: true });
      else writeAtomically(file, data, { durable: false });
      this.#unsaved.delete(file);
      return true;
    } catch (error) {
      const cause = diskCauseOf(error);
      if (!cause) throw error;
      this.#unsaved.set(file, data);
      this.onRefusal(cause);
      return false;
    }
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

  #files(): string[] {
    const saved = listIfPresent(this.path)
      .filter((name) => name.endsWith(".entry"))
      .map((name) => join(this.path, name));
    const unsaved = [...this.#unsaved].flatMap(([file, data]) => (data === undefined ? [] : [file]));
    return [...saved.filter((file) => !this.#unsaved.has(file)), ...unsaved];
  }
}
