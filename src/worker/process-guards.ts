import childProcess, { ChildProcess } from "node:child_process";
import fs from "node:fs";
import { devNull } from "node:os";
import { Writable } from "node:stream";
import { signalName } from "./effects/native";
import { intercept } from "./intercept";
import { spawn } from "./programs/spawn";
import { execFileSync, execSync, spawnSync } from "./programs/spawn-sync";

const OUTPUTS = new Set<unknown>([1, 2, "/dev/stdout", "/dev/stderr", "/dev/fd/1", "/dev/fd/2"]);
const FILE_WRITERS = ["open", "write", "writev", "writeFile", "appendFile"].flatMap((name) => [name, `${name}Sync`]);
/** Node goes on after these. */
const HARMLESS_SIGNALS = new Set<unknown>(["SIGCHLD", "SIGCONT", "SIGPIPE", "SIGURG", "SIGWINCH"]);

/**
 * Discards all that a tool prints. The process's stdout carries MCP messages and its stderr is the log, and a thread
 * shares both: through its console, and through file descriptors.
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
}

/** Has the bridge's own thread start every program, so that it can end, collect or let go of it. */
export function delegatePrograms(): void {
  Object.assign(ChildProcess.prototype, { spawn });
  Object.assign(childProcess, { spawnSync, execSync, execFileSync });
}

/** A signal to this process, or to a group that it is in, would reach the whole bridge. It ends the worker instead. */
export function containSignals(report: (signal: string) => void): void {
  const own = [process.pid, -process.pid, 0, -1];
  intercept(process, ["kill"], (args, proceed) => {
    const [pid, given] = args;
    if (!own.includes(Number(pid ?? NaN)) || given === 0) return proceed(args);
    const signal = signalName(given);
    if (HARMLESS_SIGNALS.has(signal)) return true;
    report(signal);
    return process.exit(1);
  });
}

/** Gives the way back to today's variables, and listeners: one left on `process` would keep a whole evaluation. */
export function rememberProcess(): () => void {
  const { env } = process;
  const variables = { ...env };
  const emitter: NodeJS.EventEmitter = process;
  const before = new Set(emitter.eventNames().flatMap((name) => emitter.rawListeners(name)));
  return () => {
    for (const name of Object.keys(env)) if (!(name in variables)) delete env[name];
    process.env = Object.assign(env, variables);
    for (const name of emitter.eventNames()) {
      const added = emitter.rawListeners(name).filter((listener) => !before.has(listener));
      added.forEach((listener) => Reflect.apply(emitter.off, emitter, [name, listener]));
    }
  };
}
