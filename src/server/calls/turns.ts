import { join } from "node:path";
import { acquireLock } from "../../core/settings/lock";
import type { Paths } from "../../core/settings/paths";
import { diskCauseOf } from "../../core/system/files";
import { LIMITS } from "../../core/util/limits";
import { fileName } from "../../core/util/names";
import { Places } from "../../core/util/places";

/**
 * A person runs one command at a time, and extensions count on it: they read all their data, and write all of it back.
 * So an extension's commands take turns: in order within a bridge, and by a lock between bridges.
 */
export class Turns {
  readonly #lines = new Map<string, Places>();

  constructor(private readonly paths: Paths) {}

  async take<T>(extension: string, signal: AbortSignal, work: () => Promise<T>): Promise<T> {
    const line = this.#lines.get(extension) ?? new Places(1);
    this.#lines.set(extension, line);
    if (line.waiting >= LIMITS.queuedCalls)
      throw new Error(`${extension} is busy: ${line.waiting} calls are waiting already. Try again in a moment.`);
    const leave = await line.take(signal);
    try {
      const release = await this.#lock(extension, signal);
      return await work().finally(release);
    } finally {
      leave();
    }
  }

  async #lock(extension: string, signal: AbortSignal): Promise<(() => void) | undefined> {
    try {
      return await acquireLock(join(this.paths.state, "turns", fileName(extension)), signal);
    } catch (error) {
      signal.throwIfAborted();
      // Where nothing can be saved, nothing can be overwritten.
      if (diskCauseOf(error)) return undefined;
      throw error;
    }
  }
}
