import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { rm } from "node:fs/promises";
import { join, relative } from "node:path";
import { dataFolder, type Paths } from "../../core/settings/paths";
import { listFiles, makePrivateFolder, readIfPresent, writeAtomically } from "../../core/system/files";
import { LIMITS } from "../../core/util/limits";

/** Files of a data folder, each of which holds one key, with their new content. A removed one has none. */
export type Changes = Map<string, Buffer | undefined>;

const STORAGE = "storage-v1";

/** A stand-in for an extension's data folder, with a copy of its LocalStorage and an empty Cache. */
export class Draft {
  readonly folder: string;
  readonly #before: Changes;

  constructor(paths: Paths, extension: string, given: Changes = new Map()) {
    const real = dataFolder(paths, extension);
    const stored = listFiles(join(real, STORAGE)).map((name) => join(STORAGE, name));
    this.#before = new Map([...new Map(stored.map((file) => [file, readIfPresent(join(real, file))])), ...given]);
    makePrivateFolder(paths.state);
    this.folder = mkdtempSync(join(paths.state, "sign-in-"));
    apply(this.folder, this.#before, false);
  }

  changes(): Changes {
    const after: Changes = new Map([...this.#before.keys()].map((file) => [file, undefined]));
    for (const entry of readdirSync(this.folder, { recursive: true, withFileTypes: true })) {
      const file = join(entry.parentPath, entry.name);
      if (entry.isFile()) after.set(relative(this.folder, file), readFileSync(file));
    }
    return new Map([...after].filter(([file, content]) => !isSame(content, this.#before.get(file))));
  }

  remove(): Promise<void> {
    const remove = (): Promise<void> => rm(this.folder, { recursive: true, force: true }).catch(() => {});
    // What the run left behind may write once more before its worker ends.
    setTimeout(remove, 2 * LIMITS.graceMs).unref();
    return remove();
  }
}

export function apply(folder: string, changes: Changes, durable = true): void {
  for (const [file, content] of changes) {
    if (content) writeAtomically(join(folder, file), content, { durable });
    else rmSync(join(folder, file), { force: true });
  }
}

function isSame(a: Buffer | undefined, b: Buffer | undefined): boolean {
  return a && b ? a.equals(b) : a === b;
}
