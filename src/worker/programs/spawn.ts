import type { ChildProcess, Serializable, SerializationType } from "node:child_process";
import { Readable, Writable } from "node:stream";
import type { FromProgram } from "../../core/messages/program";
import { isObject } from "../../core/util/json";
import { Line, signalNumber } from "./line";
import { Pipe } from "./pipe";
import { listStdio, wiringOf } from "./wiring";

/** What Node makes of the arguments of `spawn`, `exec`, `execFile` and `fork`. */
interface Normalized {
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
  const stdio = given.map(wiringOf);
  const env = Object.fromEntries(envPairs.map((pair) => pair.split(/=(.*)/s, 2)));
  const options = { argv0, cwd, env, uid, gid, serialization, stdio };
  const line = new Line({ file, args, options, isDetached: normalized.detached });

  const pipes = stdio.map((wiring, fd) => (wiring === "pipe" ? new Pipe(line, fd) : null));
  const shown = pipes.map((pipe, fd) => (pipe && join(pipe, given[fd], fd) ? null : pipe));
  const [stdin, stdout, stderr] = shown;
  Object.assign(this, { pid: line.pid, spawnfile: file, spawnargs: normalized.args });
  Object.assign(this, { stdin, stdout, stderr, stdio: shown }, controls(this, line));
  if (line.pid && stdio.includes("ipc")) Object.assign(this, messaging(this, line, serialization));
  follow(this, line, pipes);
}

/** Turns the bridge's messages into the events of a `ChildProcess`, in Node's order. */
function follow(child: ChildProcess, line: Line, pipes: (Pipe | null)[]): void {
  const outputs = pipes.slice(1).flatMap((pipe) => pipe ?? []);
  let open = 1 + outputs.length + Number(child.connected);
  const closeOne = (): void => {
    if (--open > 0) return;
    line.close();
    child.emit("close", child.exitCode, child.signalCode);
  };
  const exit = (exitCode: number | null, signalCode: string | null): void => {
    Object.assign(child, { exitCode, signalCode }).unref();
    pipes[0]?.destroy();
    if (line.error) child.emit("error", line.error);
    else child.emit("exit", exitCode, signalCode);
    // Output that nobody reads would keep the pipes from closing.
    process.nextTick(() => outputs.forEach((pipe) => pipe.resume()));
    closeOne();
  };
  outputs.forEach((pipe) => pipe.on("close", closeOne));

  if (line.error) {
    process.nextTick(exit, line.error.errno, null);
    return outputs.forEach((pipe) => pipe.finishReading());
  }
  process.nextTick(() => child.emit("spawn"));
  line.listen((message: FromProgram) => {
    switch (message.type) {
      case "data":
        return pipes[message.fd]?.receive(message.chunk);
      case "more":
        return pipes[message.fd]?.finishWriting();
      case "end":
        return pipes[message.fd]?.finishReading();
      case "message":
        return child.emit("message", message.message);
      case "disconnect":
        child.channel?.unref();
        Object.assign(child, { connected: false, channel: null }).emit("disconnect");
        return closeOne();
      case "exit":
        return exit(message.code, message.signal);
    }
  });
  child.ref();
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

function messaging(child: ChildProcess, line: Line, serialization?: SerializationType): object {
  const ref = (): void => line.hold(channel, child.connected);
  const unref = (): void => line.hold(channel, false);
  // execa counts its own listeners through the last two. The running program holds the line anyway.
  const channel = { ref, unref, refCounted() {}, unrefCounted() {} };
  return {
    connected: true,
    channel,
    send(message: Serializable, ...rest: unknown[]): boolean {
      if (isObject(rest[0])) throw new Error("RayBridge cannot pass a socket or a server to a program.");
      const error = child.connected ? null : new Error("Channel closed");
      const copy = serialization === "advanced" ? message : JSON.parse(JSON.stringify(message));
      if (!error) line.send({ type: "message", message: copy });
      const done = rest.find((one) => typeof one === "function");
      if (done) process.nextTick(done, error);
      else if (error) process.nextTick(() => child.emit("error", error));
      return !error;
    },
    disconnect(): void {
      Object.assign(child, { connected: false });
      line.send({ type: "disconnect" });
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
