import { existsSync } from "node:fs";
import { describe } from "vitest";
import { call, expect, isRunning, refusal, result, test } from "../../support/fixtures.mjs";

const TRANSPORTS = {
  stdio: (home, env) => home.stdio({ env }),
  http: async (home, env) => home.http((await home.serveHttp([], { env })).url),
};

describe.for(Object.keys(TRANSPORTS))("over %s", (transport) => {
  test.for([
    ["loop", /did not finish within 3 seconds/, "3"],
    ["hang", /did not finish within 3 seconds/, "3"],
    ["never-settle", /never settles/],
    ["exit", /process\.exit\(7\)/],
    ["signal-self", /sent SIGKILL to its own process/],
    ["abort", /process\.abort\(\) is not supported/],
    ["throw-in-timer", /Thrown out of turn/],
    ["throw-null", /threw null/],
    ["exhaust-heap", /ran out of memory/],
    ["grow-one-array", /ran out of memory/],
    ["hoard-buffers", /ran out of memory \(the limit is 768 MB\)/],
    ["return-circle", /cannot be written as JSON/],
    ["return-too-much", /9\.0 MB and the limit is 8 MB/],
  ])("%s fails only its own call", async ([how, message, timeout], { home }) => {
    const client = await TRANSPORTS[transport](home.install("faults"), timeout && { RAYBRIDGE_TOOL_TIMEOUT: timeout });
    const [failure, bystander] = await Promise.all([
      refusal(client, "faults/misbehave", { how }),
      result(client, "faults/behave", { waitMs: 300 }),
    ]);
    expect(failure).toMatch(message);
    expect([bystander.calls, (await result(client, "faults/behave")).calls]).toEqual([1, 1]);
  });

  test.for(["throw-later", "reject-later"])("%s does not reach the next call", async (how, { home }) => {
    const client = await TRANSPORTS[transport](home.install("faults"));
    expect(await call(client, "faults/misbehave", { how })).toMatchObject({ isError: false });
    expect(await result(client, "faults/behave", { waitMs: 400 })).toMatchObject({ calls: 1 });
  });

  test("cancelling stops the tool, and the programs that it started", async ({ home }) => {
    const run = () => {
      const { pid } = require("child_process").spawn("sleep", ["60"]);
      require("fs").writeFileSync(`${process.env.HOME}/pid`, String(pid));
      return new Promise(() => {});
    };
    const client = await TRANSPORTS[transport](home.invent("slow", { run, quick: () => 1 }));
    const cancel = new AbortController();
    const running = call(client, "slow/run", {}, { signal: cancel.signal });
    await expect.poll(() => existsSync(home.path("pid")) && home.read(home.path("pid"))).toBeTruthy();
    cancel.abort();
    await expect(running).rejects.toThrow();
    await expect.poll(() => isRunning(home.read(home.path("pid")))).toBe(false);
    expect(await result(client, "slow/quick")).toBe(1);
  });
});

test("nothing that a tool prints reaches stdout or the log", async ({ home }) => {
  const { stdout, stderr } = await home
    .install("faults")
    .cli(["call", "faults", "misbehave", "--input", '{"how":"print"}']);
  expect([stdout, stderr]).toEqual(["printed", ""]);
});
