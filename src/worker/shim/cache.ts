import { join } from "node:path";
import type { Cache as RaycastCache } from "@raycast/api";
import { MIB } from "../../core/util/limits";
import { fileName } from "../../core/util/names";
import { CacheFolder } from "./cache-folder";
import type { Run } from "./run";
import { touch } from "./storage-note";

export function createCache(run: Run): unknown {
  const { extension } = run.job;
  const onRefusal = (cause: string): void =>
    run.note(`What the extension changed in its cache was not saved, and later calls will not see it: ${cause}.`);
  const folders = new Map<string, CacheFolder>();

  return class Cache {
    static readonly STORAGE_DIRECTORY_NAME = "com.raycast.api.cache";
    static readonly DEFAULT_CAPACITY = 10 * MIB;

    readonly #folder: CacheFolder;
    readonly #capacity: number;
    readonly #subscribers = new Set<RaycastCache.Subscriber>();

    constructor({ namespace, capacity = Cache.DEFAULT_CAPACITY }: RaycastCache.Options = {}) {
      const path = join(extension.dataFolder, "cache-v1", namespace ? fileName(namespace) : "");
      this.#folder = folders.get(path) ?? new CacheFolder(path, onRefusal);
      this.#capacity = capacity;
      folders.set(path, this.#folder);
    }

    get storageDirectory(): string {
      return this.#folder.path;
    }

    get isEmpty(): boolean {
      return this.#folder.isEmpty;
    }

    has(key: string): boolean {
      const isFound = this.#folder.has(key);
      this.#noteRead(key, isFound);
      return isFound;
    }

    get(key: string): string | undefined {
      const data = this.#folder.get(key);
      this.#noteRead(key, data !== undefined);
      return data;
    }

    set(key: string, data: string): void {
      if (typeof data !== "string") throw new TypeError(`Cache.set expected a string, and got ${typeof data}.`);
      this.#folder.set(key, data, this.#capacity);
      const file = this.#folder.fileOf(key);
      run.warmth.filled(file);
      touch(run, "Cache", file, "write", data);
      this.#notify(key, data);
    }

    remove(key: string): boolean {
      const existed = this.#folder.remove(key);
      touch(run, "Cache", this.#folder.fileOf(key), "remove");
      if (existed) this.#notify(key, undefined);
      return existed;
    }

    clear({ notifySubscribers = true } = {}): void {
      this.#folder.clear();
      touch(run, "Cache", this.#folder.path, "remove");
      if (notifySubscribers) this.#notify(undefined, undefined);
    }

    // `@raycast/utils` passes this around unbound.
    readonly subscribe = (subscriber: RaycastCache.Subscriber): RaycastCache.Subscription => {
      this.#subscribers.add(subscriber);
      return () => void this.#subscribers.delete(subscriber);
    };

    #noteRead(key: string, isFound: boolean): void {
      const file = this.#folder.fileOf(key);
      if (!isFound) run.warmth.missed(file);
      touch(run, "Cache", file, isFound ? "hit" : "miss");
    }

    #notify(key: string | undefined, data: string | undefined): void {
      [...this.#subscribers].forEach((subscriber) => subscriber(key, data));
    }
  };
}
