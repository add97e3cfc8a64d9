import { isAscii } from "node:buffer";
import { readFileSync } from "node:fs";
import { constants, Script } from "node:vm";
import { stampOf, writeAtomically } from "./files";

export interface Compiled {
  stamp: string;
  /** It has a dynamic `import()`. */
  imports: boolean;
  /** Evaluates the file as a CommonJS module. Takes a value for each of its parameters. */
  evaluate(...values: unknown[]): void;
  /** Stores V8's code for the next process. It covers the functions that have run, so it grows once per `use`. */
  save(use?: string): void;
}

interface Cache {
  uses: string[];
  code: Buffer;
}

/** Below this, compiling is as quick as reading the stored code. */
const MIN_CACHED_LENGTH = 30_000;
/** Node 20 forgets how to resolve `import()` in code that it took from a cache. */
const CACHE_KEEPS_IMPORTS = parseInt(process.versions.node) >= 22;
/** Not a method of that name, such as `ObjC.import()` in the text of a script, and not this pattern itself. */
const DYNAMIC_IMPORT = /(?:import)(?<![\w$]import|[^.]\.import)\s*\(/;

/** Compiles a CommonJS file, with the help of the code that an earlier process left in `cacheFile`. */
export function compile(file: string, parameters: string[], cacheFile: string): Compiled {
  const stamp = stampOf(file);
  const bytes = readFileSync(file);
  // Most bundles are ASCII, which is much quicker to take byte by byte.
  const source = bytes.toString(isAscii(bytes) ? "latin1" : "utf8").replace(/^#!/, "//");
  // V8 itself compares only the source's length.
  const identity = `${process.version} ${process.arch} ${stamp} ${parameters}`;
  const imports = DYNAMIC_IMPORT.test(source);
  const isCacheable = source.length >= MIN_CACHED_LENGTH && (CACHE_KEEPS_IMPORTS || !imports);
  const cache = isCacheable ? readCache(cacheFile, identity) : undefined;

  // The inner function lets the module declare names that the parameters have too.
  const script = new Script(`(function (${parameters}) { (function () {${source}\n}).call(exports); })`, {
    filename: file,
    cachedData: cache?.code,
    importModuleDynamically: imports ? constants.USE_MAIN_CONTEXT_DEFAULT_LOADER : undefined,
  });
  const uses = new Set(script.cachedDataRejected ? [] : cache?.uses);

  return {
    stamp,
    imports,
    evaluate: script.runInThisContext(),
    save(use = "run") {
      if (!isCacheable || uses.has(use)) return;
      uses.add(use);
      writeCache(cacheFile, identity, { uses: [...uses], code: script.createCachedData() });
    },
  };
}

function readCache(file: string, identity: string): Cache | undefined {
  try {
    const content = readFileSync(file);
    const end = content.indexOf("\n");
    const [owner, ...uses] = content.toString("utf8", 0, end).split("\t");
    return owner === identity ? { uses, code: content.subarray(end + 1) } : undefined;
  } catch {
    return undefined;
  }
}

function writeCache(file: string, identity: string, { uses, code }: Cache): void {
  try {
    writeAtomically(file, Buffer.concat([Buffer.from(`${[identity, ...uses].join("\t")}\n`), code]));
  } catch {
    // The next process compiles the source, as this one did.
  }
}
