import type { Serializable, SerializationType } from "node:child_process";

/** What to connect one of a program's file descriptors to. Threads share the process's own descriptors. */
export type Wiring = "pipe" | "ignore" | "ipc" | number;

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
  | { type: "message"; message: Serializable }
  | { type: "disconnect" };

export type ToProgram = Traffic | { type: "close"; fd: number } | { type: "kill"; signal: number };

export type FromProgram =
  | Traffic
  | { type: "started"; pid: number }
  /** Node throws some errors of `spawn`, and emits others. */
  | { type: "failed"; message: string; fields: object; isThrown: boolean }
  | { type: "exit"; code: number | null; signal: NodeJS.Signals | null };
