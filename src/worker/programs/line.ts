import { constants } from "node:os";
import type { FromProgram, Launch, ToProgram } from "../../core/messages/program";
import { WireEnd } from "../wire";

/** The worker's line to a program that the bridge runs for it. */
export class Line {
  readonly pid?: number;
  /** Why there is no program. */
  readonly error?: NodeJS.ErrnoException;
  readonly #wire = new WireEnd<FromProgram>();
  readonly #port = this.#wire.port;
  readonly #holders = new Set<object>();

  /** Blocks until the program has started, as `spawn` does. */
  constructor(launch: Launch) {
    this.#wire.connect({ type: "program", launch });
    const answer = this.wait();
    if (answer?.type === "started") this.pid = answer.pid;
    if (answer?.type !== "failed") return;
    this.error = Object.assign(new Error(answer.message), answer.fields);
    if (answer.isThrown) throw this.error;
  }

  send(message: ToProgram): void {
    this.#port.postMessage(message);
  }

  wait(deadline?: number): FromProgram | undefined {
    return this.#wire.wait(deadline);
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
