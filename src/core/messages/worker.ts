import type { RpcMessage } from "./rpc";
import type { CommandInput } from "./command";
import type { Job, Notice, Outcome } from "./job";
import type { ProgramRequest } from "./program";

/**
 * A server that outlives an update starts its workers from the new files. Raise this with any change to these messages
 * or to `Job` that such a pair would misread. The first release sent none.
 */
export const WORKER_PROTOCOL = 3;

export type ToWorker = RpcMessage | { type: "job"; job: Job; protocol: number } | ToView;

/** What becomes of a view that waits. */
export type ToView = { type: "resume"; input: CommandInput } | { type: "dismiss" };

export type FromWorker =
  | RpcMessage
  | { type: "notice"; notice: Notice }
  | { type: "secret"; secret: string }
  | ProgramRequest
  /** The tool tried to send this to the process that it shares with the bridge. */
  | { type: "signal"; signal: string }
  | { type: "done"; outcome: Outcome; isWaiting: boolean }
  /** A waiting view has thrown where nothing catches it. */
  | { type: "crashed"; reason: string }
  /** What the run left behind has ended too. */
  | { type: "settled"; isReusable: boolean };
