import type { ChildProcess, SerializationType } from "node:child_process";
import { constants } from "node:os";
import { Readable, Writable } from "node:stream";
import type { FromProgram } from "../../core/messages/program";
import type { OWN_PROGRAM } from "../../core/system/programs";
import { isObject } from "../../core/util/json";
import { gate } from "../effects/gate";
import { signalName } from "../effects/native";
import { intercept } from "../intercept";
import { Line, signalNumber } from "./line";
import { emitMessage, messaging } from "./messaging";
import { Pipe } from "./pipe";
import { listStdio, wiringOf } from "./wiring";

/** What Node makes of the arguments of `spawn`, `exec`, `execFile` and `fork`. */
interface Normalized extends Partial<typeof OWN_PROGRAM> {
  file: string;
  args: unknown[];
  envPairs: string[];
  cwd?: string;
  uid?: number;
  gid?: number;
  detached: boolean;
  serialization?: SerializationType;
  stdio?: unknown;
}

/** Stands in for `ChildProcess.prototype.spawn`, which all of Node's asynchronous ways to start a program call. */
export function spawn(this: ChildProcess, normalized: Normalized): void {
  dropNativeHandle(this);
  const { file, envPairs, cwd, uid, gid, serialization } = normalized;
  const [argv0, ...args] = normalized.args.map(String);
  const given = listStdio(normalized.stdio);
  // A pipe can be shared only once its program has started.
  if (given.slice(1).some((one) => one instanceof Pipe)) gate.block();
  const stdio = given.map(wiringOf);
  const env = Object.fromEntries(envPairs.map((pair) => pair.split(/=(.*)/s, 2)));
  const options = { argv0, cwd, env, uid, gid, serialization, stdio };
  const line = new Line({ file, args, options, isDetached: normalized.detached });
  // Under a seal, a copy or a paste would be an action too.
  const isEffect = gate.job !== undefined && (!normalized.isBridgesOwn || gate.job.seal !== undefined);
  // A descriptor may be closed as soon as this returns, so a program that is given one can't start later.
  const isHeld = isEffect && gate.holds(line.effect) && stdio.every((wiring) => typeof wiring === "string");
  if (!isHeld) startNow(line, isEffect);

  const pipes = stdio.map((wiring, fd) => (wiring === "pipe" ? new Pipe(line, fd) : null));
  const shown = pipes.map((pipe, fd) => (pipe && join(pipe, given[fd], fd) ? null : pipe));
  const [stdin, stdout, stderr] = shown;
  Object.assign(this, { pid: line.pid, spawnfile: file, spawnargs: normalized.args });
  Object.assign(this, { stdin, stdout, stderr, stdio: shown }, controls(this, line));
  this.ref();
  if (!line.error && stdio.includes("ipc")) Object.assign(this, messaging(this, line));
  if (isEffect) this.on("close", (code, signal) => line.pid && !this.killed && line.reportEnd(code, signal));
  if (isHeld) startWhenAllowed(this, line, pipes);
  else follow(this, line, pipes);
}

function startNow(line: Line, isEffect: boolean): void {
  if (isEffect) gate.permitSync(line.effect);
  const thrown = line.start();
  if (isEffect && line.error) line.reportEnd(null, null);
  if (thrown) throw thrown;
}

/** Until then, the child is like one that is slow to begin. Only its `pid` can't be made up, so reading that blocks. */
function startWhenAllowed(child: ChildProcess, line: Line, pipes: (Pipe | null)[]): void {
  let killedBy: string | undefined;
  let isHeld = true;
  const held = gate.pass(line.effect, (obstacle) => {
    isHeld = false;
    if (obstacle) line.error = obstacle;
    else line.start();
    if (line.error && !obstacle) line.reportEnd(null, null);
    Object.defineProperty(child, "pid", { value: line.pid, writable: true });
    Object.assign(child, { connected: child.connected && !line.error });
    follow(child, line, pipes, killedBy);
  });
  if (!held) return;
  Object.defineProperty(child, "pid", {
    get() {
      held.block();
      return line.pid;
    },
  });
  intercept(child, ["kill"], (args, proceed) => {
    if (!isHeld) return proceed(args);
    if (args[0] === 0) return true;
    killedBy = signalName(args[0]);
    held.drop(new Error("It was killed before it had started."));
    return Object.assign(child, { killed: true }).killed;
  });
}

/** Turns the bridge's messages into the events of a `ChildProcess`, in Node's order. */
function follow(child: ChildProcess, line: Line, pipes: (Pipe | null)[], killedBy?: string): void {
  const outputs = pipes.slice(1).flatMap((pipe) => pipe ?? []);
  let open = 1 + outputs.length + Number(child.connected);
  const closeOne = (): void => {
    if (--open > 0) return;
    line.close();
    child.emit("close", child.exitCode, child.signalCode);
  };
  const exit = (exitCode: number | null, signalCode: string | null): void => {
    Object.assign(child, { exitCode, signalCode }).unref();
    pipes[0]?.abandon();
    if (line.error && !killedBy) child.emit("error", line.error);
    else child.emit("exit", exitCode, signalCode);
    // Output that nobody reads would keep the pipes from closing.
    process.nextTick(() => outputs.forEach((pipe) => pipe.resume()));
    closeOne();
  };
  outputs.forEach((pipe) => pipe.on("close", closeOne));

  // One that was killed while it was held ends like one that was killed at once.
  if (!line.error || killedBy) process.nextTick(() => child.emit("spawn"));
  if (line.error) {
    process.nextTick(exit, killedBy ? null : (line.error.errno ?? -constants.errno.EPERM), killedBy ?? null);
    return outputs.forEach((pipe) => pipe.finishReading());
  }
  if (pipes.some(Boolean)) setImmediate(() => pipes.forEach((pipe) => pipe?.endFirstTurn()));
  line.listen((message: FromProgram) => {
    switch (message.type) {
      case "data":
        return pipes[message.fd]?.receive(message.chunk);
      case "more":
        return pipes[message.fd]?.finishWriting();
      case "end":
        return pipes[message.fd]?.finishReading();
      case "broken":
        return pipes[message.fd]?.break();
      case "message":
        return emitMessage(child, message.serialized);
      case "disconnect":
        child.channel?.unref();
        Object.assign(child, { connected: false, channel: null }).emit("disconnect");
        return closeOne();
      case "exit":
        return exit(message.code, message.signal);
    }
  });
  // Listening has taken hold of the line, whatever held it before.
  line.hold(line, false);
}

function controls(child: ChildProcess, line: Line): Pick<ChildProcess, "kill" | "ref" | "unref"> {
  const isRunning = (): boolean => !line.error && child.exitCode === null && child.signalCode === null;
  return {
    ref: () => line.hold(child, isRunning()),
    unref: () => line.hold(child, false),
    kill(name) {
      const signal = signalNumber(name);
      if (!isRunning()) return false;
      line.send({ type: "kill", signal });
      return Object.assign(child, { killed: true }).killed;
    },
  };
}

/** Connects a pipe to the stream that was given for it, such as another program's output. False if none was. */
function join(pipe: Pipe, stream: unknown, fd: number): boolean {
  if (fd === 0 && stream instanceof Readable) return Boolean(stream.pipe(pipe));
  return fd > 0 && stream instanceof Writable && Boolean(pipe.pipe(stream, { end: false }));
}

/** Node never frees a handle that started nothing, and it would keep the child, and so the whole run, in memory. */
function dropNativeHandle(child: ChildProcess): void {
  if (!("_handle" in child && isObject(child._handle))) return;
  const handle = child._handle;
  Reflect.ownKeys(handle).forEach((key) => Reflect.deleteProperty(handle, key));
  child._handle = null;
}
