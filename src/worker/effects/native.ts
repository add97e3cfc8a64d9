import Module from "node:module";
import { constants } from "node:os";
import workerThreads from "node:worker_threads";
import type { Effect } from "../../core/messages/effect";
import { isObject } from "../../core/util/json";
import { intercept, interceptNew } from "../intercept";
import { gate } from "./gate";
import { pathIn } from "./places";

/** Signal 0 only asks whether a process exists. */
export function watchSignals(): void {
  intercept(process, ["kill"], (args, proceed) => {
    const [pid, signal] = args;
    if (signal === 0) return proceed(args);
    const effect: Effect = { kind: "signal", signal: signalName(signal), pid: Number(pid) };
    gate.permitSync(effect);
    try {
      return proceed(args);
    } catch (error) {
      gate.reportError(effect, error);
      throw error;
    }
  });
}

export function signalName(given: unknown): string {
  return Object.entries(constants.signals).find(([, number]) => number === given)?.[0] ?? String(given || "SIGTERM");
}

/** What an add-on or another thread does can't be seen from here. */
export function watchUnseenCode(): void {
  interceptNew(workerThreads, "Worker", ([file, options]) =>
    gate.permitSync({ kind: "worker", file: isObject(options) && options.eval ? undefined : pathIn(file) }),
  );

  // An add-on stays loaded from one run to the next, and is an effect of each that asks for it.
  const loaded = new Map<unknown, { file: string; act: number }>();
  intercept(process, ["dlopen"], (args, proceed) => {
    const [module, path] = args;
    const file = String(path);
    gate.permitSync({ kind: "add-on", file });
    proceed(args);
    if (isObject(module)) loaded.set(module.exports, { file, act: gate.act });
  });
  intercept(Module.prototype, ["require"], (args, proceed) => {
    const exports = proceed(args);
    const addOn = loaded.get(exports);
    if (!addOn || addOn.act === gate.act) return exports;
    gate.permitSync({ kind: "add-on", file: addOn.file });
    addOn.act = gate.act;
    return exports;
  });
}
