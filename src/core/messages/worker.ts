import type { MessagePort } from "node:worker_threads";
import type { RpcMessage } from "./rpc";
import type { CommandInput } from "./command";
import type { Effect, Failure } from "./effect";
import type { Job, Notice, Outcome } from "./job";
import type { Launch } from "./program";

/**
 * A server that outlives an update starts its workers from the new files. Raise this with any change to these messages
 * or to `Job` that such a pair would misread. The first release sent none.
 */
export const WORKER_PROTOCOL = 3;

export type ToWorker =
  | RpcMessage
  | { type: "job"; job: Job; protocol: number; holdsChanges: boolean }
  /** The user has raised the level since the run was last told. */
  | { type: "level"; holdsChanges: true }
  | ToView;

/** What becomes of a view that waits. */
export type ToView = { type: "resume"; input: CommandInput; holdsChanges: boolean } | { type: "dismiss" };

/** A request with a port of its own, on which the worker can wait with or without its event loop. */
export interface Wire {
  port: MessagePort;
  /** Counts the messages to the worker. */
  bell: Int32Array;
}

/** The verdict comes over the wire. The worker closes that to drop the change, and posts on it to wait for no user. */
export interface HoldRequest extends Wire {
  type: "hold";
  effect: Effect;
  cause?: number;
}

export interface ProgramRequest extends Wire {
  type: "program";
  launch: Launch;
}

export type FromWorker =
  | RpcMessage
  | { type: "notice"; notice: Notice }
  | { type: "secret"; secret: string }
  | { type: "effect"; effect: Effect }
  | { type: "failure"; effect: Effect; failure: Failure }
  | HoldRequest
  | ProgramRequest
  /** The tool tried to send this to the process that it shares with the bridge. */
  | { type: "signal"; signal: string }
  /** A view `hasLeft` once it has closed Raycast's window. */
  | { type: "done"; outcome: Outcome; isWaiting: boolean; hasLeft: boolean }
  /** A waiting view has thrown where nothing catches it. */
  | { type: "crashed"; reason: string }
  /** What the run left behind has ended too. */
  | { type: "settled"; isReusable: boolean };
