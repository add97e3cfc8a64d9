import type { RpcMessage } from "./rpc";
import type { Job, Notice, Outcome } from "./job";
import type { ProgramRequest } from "./program";

export type ToWorker = { type: "job"; job: Job } | RpcMessage;

export type FromWorker =
  | RpcMessage
  | { type: "notice"; notice: Notice }
  | { type: "secret"; secret: string }
  | ProgramRequest
  /** The tool tried to send this to the process that it shares with the bridge. */
  | { type: "signal"; signal: string }
  | { type: "done"; outcome: Outcome }
  /** What the run left behind has ended too. */
  | { type: "settled"; isReusable: boolean };
