import fs from "node:fs";
import Module, { syncBuiltinESMExports } from "node:module";
import { intercept } from "../intercept";
import { watchDatabases, watchFilePromises, watchFiles } from "./files";
import { watchSignals, watchUnseenCode } from "./native";
import { watchDatagrams } from "./network/datagrams";
import { watchHttp2 } from "./network/http2";
import { watchSockets } from "./network/sockets";

/** Loading these takes longer than most calls, so each is watched from when it is first asked for. */
const LAZY = new Map<string, (module: never) => void>([
  ["fs/promises", watchFilePromises],
  ["sqlite", watchDatabases],
  ["http2", watchHttp2],
  ["dgram", watchDatagrams],
]);

const { getBuiltinModule } = process;

/** Leads what Node can do outside this worker through the gate, for as long as the worker lives. */
export function watchEffects(): void {
  watchFiles();
  watchSignals();
  watchUnseenCode();
  // Node's `fetch` loads HTTP/2 by itself, where a server agrees to it.
  watchSockets(() => watchModule("http2"));

  const watchFirst = (args: unknown[], proceed: (args: unknown[]) => unknown): unknown => {
    watchModule(String(args[0]).replace(/^node:/, ""));
    return proceed(args);
  };
  intercept(Module.prototype, ["require"], watchFirst);
  intercept(process, ["getBuiltinModule"], watchFirst);
  Object.defineProperty(fs, "promises", { get: () => process.getBuiltinModule("node:fs/promises") });
}

/** For code with a dynamic `import()`, which loads modules unseen. */
export function watchAllModules(): void {
  for (const name of LAZY.keys()) watchModule(name);
}

function watchModule(name: string): void {
  const watch = LAZY.get(name);
  if (!watch) return;
  LAZY.delete(name);
  const module = getBuiltinModule(`node:${name}`);
  if (module) Reflect.apply(watch, undefined, [module]);
  syncBuiltinESMExports();
}
