import { constants } from "node:os";
import { basename } from "node:path";
import type { Effect } from "../../core/messages/effect";
import type { FromProgram, Launch, ToProgram } from "../../core/messages/program";
import { gate } from "../effects/gate";
import { WireEnd } from "../wire";

/** The worker's line to a program that the bridge runs for it. What is sent before the start waits for it. */
export class Line {
  pid?: number;
  /** Why there is no program. */
  error?: NodeJS.ErrnoException;
  readonly effect: Extract<Effect, { kind: "program" }>;
  readonly #wire = new WireEnd<FromProgram>();
  readonly #holders = new Set<object>();

  constructor(readonly launch: Launch) {
    this.effect = { kind: "program", command: [launch.file, ...launch.args] };
    // `runAppleScript` passes the script on stdin, so the command line alone says nothing.
    if (gate.mayHold && basename(launch.file) === "osascript") this.effect.script = "";
  }

  /** For what is written to the program's stdin. */
  noteInput(chunk: Uint8Array): void {
    if (this.effect.script !== undefined && !this.pid) this.effect.script += Buffer.from(chunk).toString();
  }

  /** Blocks until the program has started, as `spawn` does. Gives the error if it is one that `spawn` throws. */
  start(): Error | undefined {
    this.#wire.connect({ type: "program", launch: this.launch });
    const answer = this.wait();
    if (answer?.type === "started") this.pid = answer.pid;
    if (answer?.type !== "failed") return undefined;
    this.error = Object.assign(new Error(answer.message), answer.fields);
    return answer.isThrown ? this.error : undefined;
  }

  reportEnd(exitCode: number | null, signal: string | null): void {
    if (this.error) gate.reportError(this.effect, this.error);
    else if (signal) gate.reportFailure(this.effect, { signal });
    else if (exitCode) gate.reportFailure(this.effect, { exitCode });
  }

  send(message: ToProgram): void {
    this.#wire.port.postMessage(message);
  }

  wait(deadline?: number): FromProgram | undefined {
    return this.#wire.wait(deadline);
  }

  listen(listener: (message: FromProgram) => void): void {
    this.#wire.port.on("message", listener);
  }

  /** The event loop stays alive while anything holds the line, as it does for a process or a pipe. */
  hold(holder: object, isHeld: boolean): void {
    if (isHeld) this.#holders.add(holder);
    else this.#holders.delete(holder);
    if (this.#holders.size > 0) this.#wire.port.ref();
    else this.#wire.port.unref();
  }

  close(): void {
    this.#wire.port.close();
  }
}

const SIGNALS = new Map<unknown, number>(Object.entries(constants.signals));

export function signalNumber(signal: string | number = "SIGTERM"): number {
  const number = typeof signal === "string" ? SIGNALS.get(signal.toUpperCase()) : signal;
  if (number === 0 || (number && [...SIGNALS.values()].includes(number))) return number;
  throw Object.assign(new TypeError(`Unknown signal: ${signal}`), { code: "ERR_UNKNOWN_SIGNAL" });
}

export function systemError(code: keyof typeof constants.errno, syscall: string): NodeJS.ErrnoException {
  return Object.assign(new Error(`${syscall} ${code}`), { errno: -constants.errno[code], code, syscall });
}
