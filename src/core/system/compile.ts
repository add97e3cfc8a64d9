import { readFileSync } from "node:fs";
import { constants, Script } from "node:vm";
import { stampOf, writeAtomically } from "./files";

export interface Compiled {
  stamp: string;
  /** Evaluates the file as a CommonJS module. Takes a value for each of its parameters. */
  evaluate(...values: unknown[]): void;
  /** Stores V8's code for the next process. Best called after a run, when it covers the functions that ran. */
  save(): void;
}

/** Below this, compiling is as quick as reading the stored code. */
const MIN_CACHED_LENGTH = 30_000;
/** Node 20 forgets how to resolve `import()` in code that it took from a cache. */
const CACHE_KEEPS_IMPORTS = parseInt(process.versions.node) >= 22;

/** Compiles a CommonJS file, with the help of the code that an earlier process left in `cacheFile`. */
export function compile(file: string, parameters: string[], cacheFile: string): Compiled {
  const stamp = stampOf(file);
  const source = readFileSync(file, "utf8").replace(/^#!/, "//");
  // V8 itself compares only the source's length.
  const header = Buffer.from(`${process.version} ${process.arch} ${stamp}\n`);
  const imports = source.includes("import(");
  const isCacheable = source.length >= MIN_CACHED_LENGTH && (CACHE_KEEPS_IMPORTS || !imports);
  const cachedData = isCacheable ? readCache(cacheFile, header) : undefined;

  // The inner function lets the module declare names that the parameters have too.
  const script = new Script(`(function (${parameters}) { (function () {${source}\n}).call(exports); })`, {
    filename: file,
    cachedData,
    importModuleDynamically: imports ? constants.USE_MAIN_CONTEXT_DEFAULT_LOADER : undefined,
  });
  let isSaved = !isCacheable || script.cachedDataRejected === false;

  return {
    stamp,
    evaluate: script.runInThisContext(),
    save() {
      if (isSaved) return;
      isSaved = true;
      try {
        writeAtomically(cacheFile, Buffer.concat([header, script.createCachedData()]));
      } catch {
        // The next process compiles the source, as this one did.
      }
    },
  };
}

function readCache(file: string, header: Buffer): Buffer | undefined {
  try {
    const cache = readFileSync(file);
    return header.equals(cache.subarray(0, header.length)) ? cache.subarray(header.length) : undefined;
  } catch {
    return undefined;
  }
}
