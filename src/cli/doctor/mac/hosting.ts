import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { askStatus } from "../../../core/supervisor/control";
import { readIfPresent, writeAtomically } from "../../../core/system/files";
import { ProgramError, runProgram } from "../../../core/system/programs";
import { messageOf } from "../../../core/util/errors";
import { quoteForShell } from "../../../core/util/text";
import { PROBE, SCRATCH } from "./probe";
import { Doubt, eventually, expectThat, type Step } from "./step";

const GREETING = "Grüße, 世界 😀";
/** `ps` counts Node's own code too, which Activity Monitor leaves out. */
const MAX_RESIDENT_MB = 150;

export const START: Step = {
  subject: "Starting",
  async run(trial) {
    await trial.start();
    expectThat((await trial.call("echo", GREETING)) === GREETING, "A tool's result came back changed.");
    expectThat((await trial.statusWithoutKey()) === 401, "The server did not refuse a wrong key.");
    return "a trial server started, ran a tool, and refused a wrong key";
  },
};

/** Steps with the trial server, once it has started. */
export const HOSTING: Step[] = [
  {
    subject: "Memory",
    async run(trial) {
      const megabytes = Math.round(Number(await describeProcess((await trial.tick()).pid, "rss")) / 1024);
      expectThat(megabytes > 0, "`ps` did not give the server's size.");
      if (megabytes > MAX_RESIDENT_MB) throw new Doubt(`a new server takes ${megabytes} MB, which is more than usual`);
      return `a new server takes ${megabytes} MB, with Node's own code`;
    },
  },
  {
    subject: "Turning off",
    async run(trial) {
      const isRefused = (): Promise<boolean> =>
        trial.call("echo").then(
          () => false,
          (error) => messageOf(error).includes("turned off"),
        );
      writeAtomically(trial.paths.tools, JSON.stringify({ extensions: { [PROBE]: { enabled: false } } }), SCRATCH);
      try {
        await eventually(isRefused, "A tool that was turned off could still be called.");
      } finally {
        rmSync(trial.paths.tools);
      }
      await eventually(async () => !(await isRefused()), "A tool that was turned on again was still refused.");
      return "a tool that is turned off is refused";
    },
  },
  {
    subject: "Cancelling",
    async run(trial) {
      const file = join(trial.paths.home, "pid");
      // The reply to a cancelled call never comes.
      trial.call("wait", `sleep 60 & echo $! > ${quoteForShell(file)}; wait`).catch(() => {});
      const pid = (): number => Number(readIfPresent(file)?.toString());
      await eventually(() => pid() > 0, "A tool could not start a program.");
      await trial.cancelLastCall();
      await eventually(() => isGone(pid()), "A program went on after its call was cancelled.");
      return "a cancel ends the programs that the call started";
    },
  },
  {
    subject: "Restarting",
    async run(trial) {
      const { home } = trial.paths;
      const wait = "until [ -e go ] || [ ! -e .config ]; do sleep 0.2; done";
      await trial.call("start", `cd ${quoteForShell(home)} && { ${wait}; echo ring && touch rang; }`);
      await trial.restart();
      writeAtomically(join(home, "go"), "", SCRATCH);
      await eventually(
        () => existsSync(join(home, "rang")),
        "A program that a call had started ended with the server.",
      );
      return "a program that a call has started outlives the server";
    },
  },
  {
    subject: "Recovering",
    async run(trial) {
      const { pid } = await trial.tick();
      process.kill(pid, "SIGKILL");
      await eventually(() => isGone(pid), "The server could not be killed.");
      await trial.tick();
      expectThat((await trial.call("echo", GREETING)) === GREETING, "The client could not carry on.");
      return "a killed server comes back, and its client carries on";
    },
  },
];

export const STOP: Step = {
  subject: "Stopping",
  async run(trial) {
    const status = await askStatus(trial.paths);
    await trial.stop();
    if (!status) throw new Doubt("not checked, since no trial server was running");
    await eventually(() => isGone(status.pid), "The server's process is still there.");
    return "no process is left";
  },
};

/** A zombie counts as gone. */
async function isGone(pid: number): Promise<boolean> {
  return /^Z|^$/.test(await describeProcess(pid, "stat"));
}

/** Empty if there is no such process. */
async function describeProcess(pid: number, field: string): Promise<string> {
  try {
    return (await runProgram("ps", ["-o", `${field}=`, "-p", String(pid)])).trim();
  } catch (error) {
    if (error instanceof ProgramError && error.exitCode === 1) return "";
    throw error;
  }
}
