import type { RpcMessage } from "./rpc";
import type { Job, Notice, Outcome } from "./job";

export type ToWorker = { type: "job"; job: Job } | RpcMessage;

export type FromWorker =
  | RpcMessage
  | { type: "notice"; notice: Notice }
  | { type: "secret"; secret: string }
  | { type: "child"; pid: number; isRunning: boolean }
  | { type: "done"; outcome: Outcome }
  /** What the run left behind has ended too. */
  | { type: "settled"; isReusable: boolean };
