import childProcess, { ChildProcess } from "node:child_process";
import fs from "node:fs";
import { devNull } from "node:os";
import { Writable } from "node:stream";
import { isObject } from "../core/util/json";
import { intercept } from "./intercept";

const OUTPUTS = new Set<unknown>([1, 2, "/dev/stdout", "/dev/stderr", "/dev/fd/1", "/dev/fd/2"]);
const FILE_WRITERS = ["open", "write", "writev", "writeFile", "appendFile"].flatMap((name) => [name, `${name}Sync`]);

/**
 * Discards all that a tool prints. The process's stdout carries MCP messages and its stderr is the log, and a thread
 * shares both: through its console, through file descriptors, and through the programs that it starts.
 */
export function silenceOutput(): void {
  for (const name of ["stdout", "stderr"]) {
    const value = new Writable({ write: (_chunk, _encoding, done) => done() });
    Object.defineProperty(process, name, { value, configurable: true });
  }

  let nowhere: number | undefined;
  const divert = (target: unknown): unknown => {
    if (!OUTPUTS.has(target)) return target;
    return typeof target === "string" ? devNull : (nowhere ??= fs.openSync(devNull, "w"));
  };
  intercept(fs, FILE_WRITERS, ([target, ...rest], proceed) => proceed([divert(target), ...rest]));
  intercept(ChildProcess.prototype, ["spawn"], (args, proceed) => proceed(args.map(withoutSharedStreams)));
  intercept(childProcess, ["spawnSync", "execSync", "execFileSync"], (args, proceed) =>
    proceed(args.map(withoutSharedStreams)),
  );
}

/** Tells which programs end with the worker: those that the tool has neither detached nor let go of. */
export function reportChildren(report: (pid: number, isRunning: boolean) => void): void {
  intercept(ChildProcess.prototype, ["spawn"], (args, proceed, child) => {
    const result = proceed(args);
    const { pid } = child;
    if (pid === undefined || (isObject(args[0]) && args[0].detached)) return result;
    report(pid, true);
    child.once("exit", () => report(pid, false));
    return result;
  });
  intercept(ChildProcess.prototype, ["unref"], (args, proceed, { pid }) => {
    if (pid !== undefined) report(pid, false);
    return proceed(args);
  });
}

/** Gives the way back to today's listeners. One that a bundle leaves on `process` would keep its whole evaluation. */
export function rememberListeners(): () => void {
  const emitter: NodeJS.EventEmitter = process;
  const before = new Set(emitter.eventNames().flatMap((name) => emitter.rawListeners(name)));
  return () => {
    for (const name of emitter.eventNames()) {
      const added = emitter.rawListeners(name).filter((listener) => !before.has(listener));
      added.forEach((listener) => Reflect.apply(emitter.off, emitter, [name, listener]));
    }
  };
}

function withoutSharedStreams(options: unknown): unknown {
  if (!isObject(options) || !options.stdio) return options;
  const shared: unknown[] = ["inherit", 0, 1, 2, process.stdin, process.stdout, process.stderr];
  const replace = (stream: unknown): unknown => (shared.includes(stream) ? "ignore" : stream);
  return { ...options, stdio: Array.isArray(options.stdio) ? options.stdio.map(replace) : replace(options.stdio) };
}
