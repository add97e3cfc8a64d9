import fs from "node:fs";
import { normalize } from "node:path";
import { isIn, pathIn } from "../effects/places";
import { intercept } from "../intercept";
import { AFRESH } from "../shim/local-storage";
import type { Run } from "../shim/run";

/**
 * The files that a view has read in its support folder. Extensions keep a list in one and write all of it back, which
 * would undo what another call has added while the view was waiting.
 */
export class OwnFiles {
  static #current?: OwnFiles;
  /** Each with its stamp from when the view began to wait, unless the view has touched it since. */
  readonly #read = new Map<string, string | undefined>();
  readonly #outdated = new Set<string>();

  static {
    const watch = (owner: object, suffix: string, refuse: (error: Error) => unknown): void => {
      intercept(owner, [`readFile${suffix}`], (args, proceed) => {
        if (OwnFiles.#current) OwnFiles.#current.#noteRead(args[0]);
        return proceed(args);
      });
      for (const [target, method] of ["writeFile", "rename"].entries()) {
        intercept(owner, [method + suffix], (args, proceed) => {
          const obstacle = OwnFiles.#current && OwnFiles.#current.#checkWrite(args[target]);
          return obstacle ? refuse(obstacle) : proceed(args);
        });
      }
    };
    const raise = (error: Error): never => {
      throw error;
    };
    watch(fs, "Sync", raise);
    watch(fs, "", raise);
    watch(fs.promises, "", (error) => Promise.reject(error));
  }

  constructor(private readonly run: Run) {
    OwnFiles.#current = this;
  }

  wait(): void {
    for (const file of this.#read.keys()) this.#read.set(file, stampOf(file));
  }

  resume(): void {
    for (const [file, stamp] of this.#read) if (stamp && stamp !== stampOf(file)) this.#outdated.add(file);
  }

  close(): void {
    if (OwnFiles.#current === this) OwnFiles.#current = undefined;
  }

  #noteRead(argument: unknown): void {
    const file = normalize(pathIn(argument) ?? "");
    if (!isIn(this.run.job.extension.supportPath, file)) return;
    this.#read.set(file, undefined);
    this.#outdated.delete(file);
  }

  #checkWrite(argument: unknown): Error | undefined {
    const file = normalize(pathIn(argument) ?? "");
    if (this.#read.has(file)) this.#read.set(file, undefined);
    if (!this.#outdated.has(file)) return undefined;
    return this.run.fail(
      new Error(`This view's data has been changed elsewhere, so this change was not saved. ${AFRESH}`),
    );
  }
}

function stampOf(file: string): string {
  try {
    const { ino, size, mtimeMs } = fs.statSync(file);
    return [ino, size, mtimeMs].join();
  } catch {
    return "absent";
  }
}
