import { onTestFinished, vi } from "vitest";
import { LIMITS } from "../../../src/core/util/limits";
import { Crew } from "../../../src/server/pool/crew";
import { expect, test } from "../../support/fixtures.mjs";

const WORKER = `const port = require("node:worker_threads").parentPort;
port.on("message", () => {
  port.postMessage({ type: "done", outcome: {} });
  port.postMessage({ type: "settled", isReusable: true });
});`;

/** A crew on a clock that the test moves. Gives the way to run a job, which gives its thread. */
function crewIn(home) {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  home.write(home.path("worker.cjs"), WORKER);
  const crew = new Crew(home.path("worker.cjs"), () => {});
  crew.keepSpare();
  onTestFinished(async () => {
    await crew.close();
    vi.useRealTimers();
  });
  const use = async (owner, pauseMs = 100) => {
    const thread = crew.threadFor({ owner, isPatient: true });
    await thread.run({ entry: { mode: "tool" } }, {});
    while (thread.state === "busy") await new Promise(setImmediate);
    crew.replaceSpare();
    vi.advanceTimersByTime(pauseMs);
    return thread;
  };
  return use;
}

function watchWorkers() {
  const started = [];
  const note = (worker) => started.push(worker);
  process.on("worker", note);
  onTestFinished(() => void process.off("worker", note));
  return started;
}

test("used workers end at rest, and the spare stays for the next call", async ({ home }) => {
  const started = watchWorkers();
  const use = crewIn(home);
  const used = await use("a");
  await expect.poll(() => started).toHaveLength(2);
  vi.advanceTimersByTime(100 * LIMITS.workerIdleMs);
  expect(used.state).toBe("ended");
  expect((await use("a")).id).toBe(started[1].threadId);
});

test("calls that keep coming put the spare off, but not for long", async ({ home }) => {
  const started = watchWorkers();
  const use = crewIn(home);
  for (let call = 0; call < 10; call++) await use("a", 5);
  expect(started).toHaveLength(1);
  for (let call = 0; call < 50; call++) await use("a", 5);
  expect(started).toHaveLength(2);
});

test("two extensions in turn keep their workers, and a third ends the one used longest ago", async ({ home }) => {
  const use = crewIn(home);
  const threads = [];
  for (const owner of ["a", "b", "a", "c"]) threads.push(await use(owner, 2000));
  expect(threads[2]).toBe(threads[0]);
  expect(threads.map(({ state }) => state)).toEqual(["idle", "ended", "idle", "idle"]);
});

test("extensions in quick succession all keep their workers", async ({ home }) => {
  const use = crewIn(home);
  const threads = [await use("a"), await use("b"), await use("c"), await use("d")];
  expect(threads.map(({ state }) => state)).toEqual(Array(4).fill("idle"));
});
