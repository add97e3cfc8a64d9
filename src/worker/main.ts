import { parentPort } from "node:worker_threads";
import type { CommandInput } from "../core/messages/command";
import type { Host, Job, Outcome } from "../core/messages/job";
import type { Compiled } from "../core/system/compile";
import { messageOf } from "../core/util/errors";
import { LIMITS } from "../core/util/limits";
import { Rpc } from "../core/messages/rpc";
import { type Link, Run } from "./shim/run";
import { type FromWorker, type ToView, type ToWorker, WORKER_PROTOCOL } from "../core/messages/worker";
import { trustSystemCertificates } from "./certificates";
import { gate } from "./effects/gate";
import { watchEffects } from "./effects/watch";
import { execute, resume } from "./execute";
import { Loader } from "./loader";
import { failure } from "./outcome";
import { practise } from "./practice";
import { containSignals, delegatePrograms, rememberProcess, silenceOutput } from "./process-guards";

/** Whatever an extension piles up in globals is let go after this many runs. */
const MAX_RUNS = 1000;
const UPDATED =
  "RayBridge was updated while its server was running, so nothing ran. The user can open the RayBridge menu or run `raybridge restart`; a client that runs `raybridge serve` has to be restarted.";

if (!parentPort) throw new Error("This file runs as a worker thread of the bridge.");
const port = parentPort;
const send = (message: FromWorker): void => port.postMessage(message);
const rpc = new Rpc<Host>(send);
const loader = new Loader();
const restoreProcess = rememberProcess();
let ownCode: Compiled | undefined;
let runs = 0;
/** Set while a view waits. */
let onOrder: ((order: ToView) => void) | undefined;

const link: Link = {
  request(method, ...args) {
    if (method === "begin") gate.act++;
    const reply = rpc.call(method, ...args);
    port.ref();
    return reply;
  },
  notify: (notice) => send({ type: "notice", notice }),
  conceal: (secret) => send({ type: "secret", secret }),
};

/** `own` is this very program, whose compiled code is kept for the next worker. */
export function main(own: Compiled, practiceTool: string): void {
  ownCode = own;
  // First, so that it sees only what the guards let through.
  watchEffects();
  silenceOutput();
  trustSystemCertificates();
  delegatePrograms();
  containSignals((signal) => send({ type: "signal", signal }));
  // A job that is waiting already comes first.
  const practice = setImmediate(practise, practiceTool);
  port.on("message", (message: ToWorker) => {
    clearImmediate(practice);
    if (message.type === "job" && message.protocol !== WORKER_PROTOCOL) throw new Error(UPDATED);
    if ("holdsChanges" in message) gate.holdsChanges = message.holdsChanges;
    if (message.type === "job") void work(message.job);
    else if (message.type === "resume" || message.type === "dismiss") onOrder?.(message);
    else if (message.type !== "level") void rpc.receive(message);
    // While only this port is open, the event loop can run empty. That is how a run is seen to have nothing left to do.
    if (!rpc.isWaiting && !onOrder) port.unref();
  });
}

async function work(job: Job): Promise<void> {
  const run = new Run(job, link);
  gate.open(run);
  let hasThrown = false;
  const crashed = new Promise((resolve) => {
    const onError = (error: unknown): void => {
      hasThrown = true;
      if (run.isWaiting) send({ type: "crashed", reason: `The view crashed: ${messageOf(error)}` });
      else if (run.view) run.view.fail(error);
      else resolve(error);
    };
    process.on("uncaughtException", onError).on("unhandledRejection", onError);
  });

  let outcome = await unlessStalled(
    run,
    Promise.race([execute(run, loader), crashed.then((error) => failure(run, error))]),
  );
  while (run.canWait) {
    const input = await waitForInput(run, outcome);
    if (!input) break;
    outcome = await unlessStalled(run, resume(run, input));
  }
  const wasDismissed = run.isWaiting;
  const hasLeft = run.screens?.hasLeft;
  run.closeView();
  if (!wasDismissed) report(run, outcome, false, hasLeft);

  const isClean = await Promise.race([crashed.then(() => false), loopIsEmpty().then(() => !hasThrown)]);
  port.ref();
  gate.close();
  restoreProcess();
  loader.unload();
  send({ type: "settled", isReusable: isClean && !job.isSignIn && !gate.hasRefused && ++runs < MAX_RUNS });
}

function report({ job }: Run, outcome: Outcome, isWaiting: boolean, hasLeft = false): void {
  gate.endCall();
  send({ type: "done", outcome, isWaiting, hasLeft });
  if (job.isSignIn) return;
  loader.saveCompiledCode();
  if (!outcome.isError) gate.unwatched(() => ownCode?.save(job.entry.mode));
}

/** The next call's input, or nothing if the view is to close. */
function waitForInput(run: Run, outcome: Outcome): Promise<CommandInput | undefined> {
  run.wait();
  report(run, outcome, true, run.screens?.hasLeft);
  port.ref();
  return new Promise((resolve) => {
    onOrder = (order) => {
      onOrder = undefined;
      resolve(order.type === "resume" ? order.input : undefined);
    };
  });
}

/** Fails the run once nothing is left that could settle it. Timers that do not hold the loop get one last chance. */
function unlessStalled(run: Run, running: Promise<Outcome>): Promise<Outcome> {
  let lastChance: NodeJS.Timeout | undefined;
  return new Promise((resolve) => {
    const onEmpty = (): void => {
      if (run.hasReturned) return;
      // One more turn of the loop, or the worker would exit before it has reported.
      if (lastChance) setImmediate(finish, failure(run, "The tool returned a promise that never settles."));
      else lastChance = setTimeout(() => {}, LIMITS.graceMs);
    };
    const finish = (outcome: Outcome): void => {
      clearTimeout(lastChance);
      process.off("beforeExit", onEmpty);
      resolve(outcome);
    };
    process.on("beforeExit", onEmpty);
    void running.then(finish);
  });
}

function loopIsEmpty(): Promise<unknown> {
  return new Promise((resolve) => process.once("beforeExit", resolve));
}
