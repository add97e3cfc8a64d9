import { type ChildProcess, spawn } from "node:child_process";
import { Socket } from "node:net";
import { deserialize, serialize } from "node:v8";
import { receiveMessageOnPort } from "node:worker_threads";
import type { FromProgram, ToProgram } from "../../../core/messages/program";
import type { ProgramRequest } from "../../../core/messages/worker";
import { childEnvironment } from "../../../core/system/environment";
import { messageOf } from "../../../core/util/errors";
import { MIB } from "../../../core/util/limits";
import { ring } from "../ring";

/** Output is sent ahead this far, so that it reaches the worker before the exit does, as it would over a pipe. */
const WINDOW_BYTES = MIB;

/** One program, which leads a process group of its own, and the bridge's end of the worker's line to it. */
export class Program {
  readonly child?: ChildProcess;
  readonly #pipes = new Map<number, Socket>();
  readonly #unread = new Map<number, number>();

  /** `find` gives another program of the same worker. */
  constructor(
    private readonly request: ProgramRequest,
    find: (pid: number) => Program | undefined,
  ) {
    const { file, args, options } = request.launch;
    const stdio = options.stdio.map((wiring) => {
      if (typeof wiring !== "object") return wiring;
      const other = find(wiring.pid);
      return (other && other.#share(wiring.fd)) ?? "ignore";
    });
    try {
      const child = spawn(file, args, { ...options, stdio, detached: true });
      child.on("error", (error) => child.pid === undefined && this.#fail(error, false));
      if (child.pid === undefined) return;
      this.child = child;
      this.#send({ type: "started", pid: child.pid });
      this.#relay(child);
    } catch (error) {
      this.#fail(error, true);
    }
  }

  /** The worker hears no more of the program, which runs on without it. */
  release(): void {
    this.#catchUp();
    this.request.port.close();
    if (this.child?.connected) this.child.disconnect();
    this.child?.unref();
    this.#pipes.forEach((pipe, fd) => (fd === 0 ? pipe.end().unref() : discardOutput(pipe)));
  }

  /** For a program that is being killed. The worker must not learn of it, or it would go on to its next step. */
  drop(): void {
    this.request.port.close();
    this.#pipes.forEach((pipe) => pipe.destroy());
  }

  /** What the worker has written so far goes first. */
  #share(fd: number): Socket | undefined {
    this.#catchUp();
    const pipe = this.#pipes.get(fd);
    return pipe?.destroyed ? undefined : pipe;
  }

  #catchUp(): void {
    for (let last; (last = receiveMessageOnPort(this.request.port));) this.#receive(last.message);
  }

  #relay(child: ChildProcess): void {
    child.stdio.forEach((pipe, fd) => {
      if (!(pipe instanceof Socket)) return;
      // A program need not read its input.
      this.#pipes.set(fd, pipe.on("error", ignore));
      if (fd === 0) return;
      pipe.on("close", () => this.#send({ type: "end", fd }));
      pipe.on("data", (chunk: Buffer) => {
        const unread = (this.#unread.get(fd) ?? 0) + chunk.length;
        this.#unread.set(fd, unread);
        if (unread > WINDOW_BYTES) pipe.pause();
        this.#send({ type: "data", fd, chunk });
      });
    });
    child.on("message", (message) => this.#send({ type: "message", serialized: serialize(message) }));
    child.on("disconnect", () => this.#send({ type: "disconnect" }));
    // A turn later, when the pipes that ended with it have closed.
    child.on("exit", (code, signal) => setImmediate(() => this.#send({ type: "exit", code, signal })));
    this.request.port.on("message", (message: ToProgram) => this.#receive(message));
  }

  #receive(message: ToProgram): void {
    const { child } = this;
    switch (message.type) {
      case "data":
        return void this.#pipes
          .get(message.fd)
          ?.write(message.chunk, (error) => this.#send({ type: error ? "broken" : "more", fd: message.fd }));
      case "more":
        this.#unread.delete(message.fd);
        return void this.#pipes.get(message.fd)?.resume();
      case "end":
        return void this.#pipes.get(message.fd)?.end();
      case "close":
        return void this.#pipes.get(message.fd)?.destroy();
      case "kill":
        return void child?.kill(message.signal);
      case "message":
        return void (child?.connected && child.send(deserialize(message.serialized), ignore));
      case "disconnect":
        return void (child?.connected && child.disconnect());
    }
  }

  #fail(error: unknown, isThrown: boolean): void {
    this.#send({
      type: "failed",
      message: messageOf(error),
      fields: error instanceof Error ? { ...error } : {},
      isThrown,
    });
    this.request.port.close();
  }

  #send(message: FromProgram): void {
    ring(this.request, message);
  }
}

/** Writing to a pipe that nobody reads ends a program. This reader outlives the bridge, and ends with the writer. */
function discardOutput(pipe: Socket): void {
  if (pipe.destroyed || pipe.readableEnded) return;
  try {
    spawn("cat", { stdio: [pipe, "ignore", "ignore"], cwd: "/", env: childEnvironment(), detached: true })
      .on("error", ignore)
      .unref();
  } catch {
    // The program still runs until it next prints.
  }
  pipe.destroy();
}

function ignore(): void {}
