import { constants } from "node:os";
import { MessageChannel, type MessagePort, parentPort, receiveMessageOnPort } from "node:worker_threads";
import type { FromProgram, Launch, ProgramRequest, ToProgram } from "../../core/messages/program";

/** The worker's line to a program that the bridge runs for it. */
export class Line {
  readonly pid?: number;
  /** Why there is no program. */
  readonly error?: NodeJS.ErrnoException;
  readonly #port: MessagePort;
  readonly #bell = new Int32Array(new SharedArrayBuffer(4));
  readonly #holders = new Set<object>();

  /** Blocks until the program has started, as `spawn` does. */
  constructor(launch: Launch) {
    const { port1, port2: port } = new MessageChannel();
    this.#port = port1;
    const request: ProgramRequest = { type: "program", launch, port, bell: this.#bell };
    parentPort?.postMessage(request, [port]);

    const answer = this.wait();
    if (answer?.type === "started") this.pid = answer.pid;
    if (answer?.type !== "failed") return;
    this.error = Object.assign(new Error(answer.message), answer.fields);
    if (answer.isThrown) throw this.error;
  }

  send(message: ToProgram): void {
    this.#port.postMessage(message);
  }

  /** Blocks until the next message. Unlike a wait inside the system, this lets the bridge end the worker. */
  wait(deadline = Infinity): FromProgram | undefined {
    for (let now = performance.now(); now < deadline; now = performance.now()) {
      const rung = Atomics.load(this.#bell, 0);
      const received = receiveMessageOnPort(this.#port);
      if (received) return received.message;
      Atomics.wait(this.#bell, 0, rung, deadline - now);
    }
    return undefined;
  }

  listen(listener: (message: FromProgram) => void): void {
    this.#port.on("message", listener);
  }

  /** The event loop stays alive while anything holds the line, as it does for a process or a pipe. */
  hold(holder: object, isHeld: boolean): void {
    if (isHeld) this.#holders.add(holder);
    else this.#holders.delete(holder);
    if (this.#holders.size > 0) this.#port.ref();
    else this.#port.unref();
  }

  close(): void {
    this.#port.close();
  }
}

const SIGNALS = new Map<unknown, number>(Object.entries(constants.signals));

export function signalNumber(signal: string | number = "SIGTERM"): number {
  const number = typeof signal === "string" ? SIGNALS.get(signal.toUpperCase()) : signal;
  if (number === 0 || (number && [...SIGNALS.values()].includes(number))) return number;
  throw Object.assign(new TypeError(`Unknown signal: ${signal}`), { code: "ERR_UNKNOWN_SIGNAL" });
}
