import { join } from "node:path";
import { acquireLock } from "../../core/settings/lock";
import type { Paths } from "../../core/settings/paths";
import { diskCauseOf } from "../../core/system/files";
import { Countdown } from "../../core/util/countdown";
import { LIMITS } from "../../core/util/limits";
import { fileName } from "../../core/util/names";
import { Places } from "../../core/util/places";

export interface TurnRequest {
  extension: string;
  /** The extensions whose turns are held by the commands that launched this one, and wait for it. */
  held: string[];
  signal?: AbortSignal;
}

/** Two extensions that launch each other's commands would otherwise wait for each other. */
const LAUNCH_PATIENCE_MS = 10_000;

/**
 * A person runs one command at a time, and extensions count on it: they read all their data, and write all of it back.
 * So an extension's commands take turns: in order within a bridge, and by a lock between bridges.
 */
export class Turns {
  readonly #lines = new Map<string, Places>();

  constructor(private readonly paths: Paths) {}

  async take<T>(request: TurnRequest, work: () => Promise<T>): Promise<T> {
    const { extension, held, signal } = request;
    if (held.includes(extension)) return work();

    const waiting = new AbortController();
    const giveUp = (): void =>
      waiting.abort(new Error(`It did not run, since another command of ${extension} is busy.`));
    const patience = held.length > 0 ? new Countdown(LAUNCH_PATIENCE_MS, giveUp) : undefined;
    const end = await this.#wait(extension, AbortSignal.any([waiting.signal, signal ?? []].flat())).finally(() =>
      patience?.cancel(),
    );
    try {
      return await work();
    } finally {
      end();
    }
  }

  async #wait(extension: string, signal: AbortSignal): Promise<() => void> {
    const line = this.#lines.get(extension) ?? new Places(1);
    this.#lines.set(extension, line);
    if (line.waiting >= LIMITS.queuedCalls)
      throw new Error(`${extension} is busy: ${line.waiting} calls are waiting already. Try again in a moment.`);
    const leave = await line.take(signal);
    try {
      const release = await acquireLock(join(this.paths.state, "turns", fileName(extension)), signal);
      return () => {
        release();
        leave();
      };
    } catch (error) {
      // Where nothing can be saved, nothing can be overwritten.
      if (diskCauseOf(error)) return leave;
      leave();
      throw signal.aborted ? signal.reason : error;
    }
  }
}
