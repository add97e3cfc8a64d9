import { once } from "node:events";
import { parentPort } from "node:worker_threads";
import { LIMITS } from "../../shared/limits";
import { forever } from "../../shared/promises";
import { Rpc } from "../../shared/rpc";
import type { Host, Job } from "../../shared/job";
import { type Link, Run } from "../../shim/run";
import type { Condition, FromWorker, ToWorker } from "../protocol";
import { execute, failure } from "./execute";
import { Loader } from "./loader";
import { reportChildren, silenceOutput } from "./process-guards";
import { seal } from "./seal";

/** Whatever an extension piles up in globals is let go after this many runs. */
const MAX_RUNS = 1000;
/** A worker that is clean by then says so with its result, and is free before the client's next call arrives. */
const QUICK_MS = 10;

if (!parentPort) throw new Error("This file runs as a worker thread of the bridge.");
const port = parentPort;
const send = (message: FromWorker): void => port.postMessage(message);
const rpc = new Rpc<Host>(send);
const loader = new Loader();
let runs = 0;

silenceOutput();
reportChildren((pid, isRunning) => send({ type: "child", pid, isRunning }));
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
  const restoreListeners = rememberListeners();
  const crashed = new Promise((resolve) => process.on("uncaughtException", resolve).on("unhandledRejection", resolve));
  let hasCrashed = false;
  void crashed.then(() => (hasCrashed = true));

  const over = new AbortController();
  const outcome = await Promise.race([
    execute(run, loader),
    crashed.then((error) => failure(run, error)),
    stalled(over.signal).then(() => failure(run, "The tool returned a promise that never settles.")),
  ]);
  over.abort();

  const settled = Promise.race([once(process, "beforeExit"), crashed]).then((): Condition => {
    port.ref();
    restoreListeners();
    loader.unload();
    return hasCrashed || job.isSignIn || ++runs >= MAX_RUNS ? "spent" : "clean";
  });
  const lingering = new Promise<Condition>((resolve) => setTimeout(resolve, QUICK_MS, "lingering").unref());
  const condition = await Promise.race([settled, lingering]);
  send({ type: "done", outcome, condition });
  if (!job.isSignIn) loader.saveCompiledCode();
  if (condition === "lingering") send({ type: "settled", condition: await settled });
}

/** Resolves once nothing is left that could settle the run. Timers that do not hold the loop get one last chance. */
async function stalled(signal: AbortSignal): Promise<void> {
  await once(process, "beforeExit");
  if (signal.aborted) return forever();
  const lastChance = setTimeout(() => {}, LIMITS.graceMs);
  signal.addEventListener("abort", () => clearTimeout(lastChance));
  await once(process, "beforeExit");
  // One more turn of the loop, or the worker would exit before it has reported.
  await new Promise(setImmediate);
}

/** A listener that a bundle leaves on `process` would keep that whole evaluation in memory. */
function rememberListeners(): () => void {
  const emitter: NodeJS.EventEmitter = process;
  const before = new Set(emitter.eventNames().flatMap((name) => emitter.rawListeners(name)));
  return () => {
    for (const name of emitter.eventNames()) {
      const added = emitter.rawListeners(name).filter((listener) => !before.has(listener));
      added.forEach((listener) => Reflect.apply(emitter.off, emitter, [name, listener]));
    }
  };
}
