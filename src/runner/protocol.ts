import type { RpcMessage } from "../shared/rpc";
import type { Job, Notice, Outcome } from "../shared/job";

export type ToWorker = { type: "job"; job: Job } | RpcMessage;

/** After a run, a worker is "clean" and takes another, has work "lingering", or is "spent" and must be ended. */
export type Condition = "clean" | "lingering" | "spent";

export type FromWorker =
  | RpcMessage
  | { type: "notice"; notice: Notice }
  | { type: "secret"; secret: string }
  | { type: "child"; pid: number; isRunning: boolean }
  | { type: "done"; outcome: Outcome; condition: Condition }
  | { type: "settled"; condition: Condition };
