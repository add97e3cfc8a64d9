import type { SerializationType } from "node:child_process";

/**
 * What to connect one of a program's file descriptors to: also one of the process's own, which its threads share, or the
 * pipe to another program.
 */
export type Wiring = "pipe" | "ignore" | "ipc" | number | { pid: number; fd: number };

export interface Launch {
  file: string;
  args: string[];
  options: {
    argv0?: string;
    cwd?: string;
    env: Record<string, string>;
    uid?: number;
    gid?: number;
    serialization?: SerializationType;
    stdio: Wiring[];
  };
  isDetached: boolean;
}

type Traffic =
  | { type: "data"; fd: number; chunk: Uint8Array }
  | { type: "end"; fd: number }
  /** The last data was taken, and more may follow. */
  | { type: "more"; fd: number }
  /** By `node:v8`, which unlike a port keeps a Buffer a Buffer. */
  | { type: "message"; serialized: Uint8Array }
  | { type: "disconnect" };

export type ToProgram = Traffic | { type: "close"; fd: number } | { type: "kill"; signal: number };

export type FromProgram =
  | Traffic
  | { type: "started"; pid: number }
  /** Node throws some errors of `spawn`, and emits others. */
  | { type: "failed"; message: string; fields: object; isThrown: boolean }
  /** The program has closed this pipe, with data still unread. */
  | { type: "broken"; fd: number }
  | { type: "exit"; code: number | null; signal: NodeJS.Signals | null };
