import { parentPort } from "node:worker_threads";
import type { Host, Job, Outcome } from "../core/messages/job";
import { LIMITS } from "../core/util/limits";
import { Rpc } from "../core/messages/rpc";
import { type Link, Run } from "./shim/run";
import type { FromWorker, ToWorker } from "../core/messages/worker";
import { execute, failure } from "./execute";
import { Loader } from "./loader";
import { containSignals, delegatePrograms, rememberProcess, silenceOutput } from "./process-guards";
import { seal } from "./seal";

/** Whatever an extension piles up in globals is let go after this many runs. */
const MAX_RUNS = 1000;

if (!parentPort) throw new Error("This file runs as a worker thread of the bridge.");
const port = parentPort;
const send = (message: FromWorker): void => port.postMessage(message);
const rpc = new Rpc<Host>(send);
const loader = new Loader();
const restoreProcess = rememberProcess();
let runs = 0;

silenceOutput();
delegatePrograms();
containSignals((signal) => send({ type: "signal", signal }));
port.on("message", (message: ToWorker) => {
  if (message.type === "job") void work(message.job);
  else void rpc.receive(message);
  // While only this port is open, the event loop can run empty. That is how a run is seen to have nothing left to do.
  if (!rpc.isWaiting) port.unref();
});

const link: Link = {
  request(method, ...args) {
    const reply = rpc.call(method, ...args);
    port.ref();
    return reply;
  },
  notify: (notice) => send({ type: "notice", notice }),
  conceal: (secret) => send({ type: "secret", secret }),
};

async function work(job: Job): Promise<void> {
  const run = new Run(job, job.isSignIn ? seal(link) : link);
  const crashed = new Promise((resolve) => process.on("uncaughtException", resolve).on("unhandledRejection", resolve));
  const outcome = await unlessStalled(
    run,
    Promise.race([execute(run, loader), crashed.then((error) => failure(run, error))]),
  );
  send({ type: "done", outcome });
  if (!job.isSignIn) loader.saveCompiledCode();

  const isClean = await Promise.race([crashed.then(() => false), loopIsEmpty().then(() => true)]);
  port.ref();
  restoreProcess();
  loader.unload();
  send({ type: "settled", isReusable: isClean && !job.isSignIn && ++runs < MAX_RUNS });
}

/** Fails the run once nothing is left that could settle it. Timers that do not hold the loop get one last chance. */
function unlessStalled(run: Run, running: Promise<Outcome>): Promise<Outcome> {
  let lastChance: NodeJS.Timeout | undefined;
  return new Promise((resolve) => {
    const onEmpty = (): void => {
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
