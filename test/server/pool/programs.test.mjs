import { existsSync, readdirSync } from "node:fs";
import { execaSync } from "execa";
import { withCommands } from "../../support/commands.mjs";
import { call, expect, isRunning, refusal, result, test } from "../../support/fixtures.mjs";

/** Shell code that goes on once the test has made the file `go`, or has removed its home. */
const AWAIT_GO = "until [ -e ~/go ] || [ ! -d ~ ]; do sleep 0.1; done";

const start = ({ command }) => void require("child_process").exec(command);

function childrenOf(parent) {
  const { stdout } = execaSync("ps", ["-A", "-o", "ppid=", "-o", "stat=", "-o", "command="], { lines: true });
  return stdout.filter((line) => parseInt(line) === parent);
}

async function pidsIn(home, count) {
  const pids = () => (existsSync(home.path("pids")) ? home.read(home.path("pids")).trim().split("\n") : []);
  await expect.poll(pids).toHaveLength(count);
  return pids();
}

test("after a success, a program lives on and may print, also once the server is gone", async ({ home }) => {
  const client = await home.http(await home.invent("a", { start }).start());
  const command = `${AWAIT_GO}; head -c 3000000 /dev/zero && echo also >&2 && touch ~/rang`;
  expect(await call(client, "a/start", { command })).toMatchObject({ isError: false });
  await home.stopServer();
  home.write(home.path("go"), "");
  await expect.poll(() => existsSync(home.path("rang"))).toBe(true);
});

test("programs that outlive their calls hold no worker, and leave no zombie", async ({ home }) => {
  const detach = ({ command }) =>
    require("child_process").spawn(command, { shell: true, detached: true, stdio: "ignore" }).unref();
  const client = await home.invent("a", { start, detach }).stdio();
  // One more than an extension may have workers.
  for (const [index, tool] of [...Array(9).fill("start"), "detach"].entries())
    await call(client, `a/${tool}`, { command: `${AWAIT_GO}; touch ~/rang-${index}` });
  const readers = () => childrenOf(client.transport.pid).filter((line) => line.endsWith("cat"));
  await expect.poll(readers).toHaveLength(18);

  home.write(home.path("go"), "");
  await expect.poll(() => childrenOf(client.transport.pid)).toEqual([]);
  expect(readdirSync(home.folder).filter((name) => name.startsWith("rang"))).toHaveLength(10);
});

test("a cancel ends all that the call started and did not detach, and nothing of another call's", async ({ home }) => {
  const run = ({ wait }) => {
    const { exec, execSync, spawn } = require("child_process");
    const noted = `sh -c 'echo $$ >> ~/pids; exec sleep 60'`;
    spawn(`${wait}; touch ~/detached`, { shell: true, detached: true, stdio: "ignore" });
    spawn(noted, { shell: true, stdio: "ignore" }).unref();
    exec(`${noted} | cat; touch ~/late`);
    execSync(`${noted} > /dev/null 2>&1 &`);
    // Job control puts it in a process group of its own.
    spawn("bash", ["-c", `set -m; ${noted} & wait`]);
    try {
      execSync(`${noted}; touch ~/late`);
    } finally {
      require("fs").writeFileSync(`${process.env.HOME}/late`, "");
    }
  };
  const client = await home.invent("a", { run, start }).stdio();
  await call(client, "a/start", { command: `${AWAIT_GO}; touch ~/other` });
  const cancel = new AbortController();
  const running = call(client, "a/run", { wait: AWAIT_GO }, { signal: cancel.signal });
  const pids = await pidsIn(home, 5);
  cancel.abort();
  await expect(running).rejects.toThrow();
  await expect.poll(() => pids.filter(isRunning)).toEqual([]);

  home.write(home.path("go"), "");
  await expect.poll(() => childrenOf(client.transport.pid)).toEqual([]);
  expect(["late", "detached", "other"].filter((name) => existsSync(home.path(name)))).toEqual(["detached", "other"]);
});

test("a timeout ends a synchronous program, and so does a failure", async ({ home }) => {
  const block = () => require("child_process").execSync("echo $$ >> ~/pids; sleep 60; touch ~/late");
  const fail = () => {
    require("child_process").execSync("sleep 60 > /dev/null 2>&1 & echo $! >> ~/pids");
    throw new Error("Failed");
  };
  const client = await home.invent("a", { block, fail }).stdio({ env: { RAYBRIDGE_TOOL_TIMEOUT: "3" } });
  expect(await Promise.all([refusal(client, "a/block"), refusal(client, "a/fail")])).toEqual([
    expect.stringContaining("was stopped"),
    "Failed",
  ]);
  const pids = await pidsIn(home, 2);
  await expect.poll(() => pids.filter(isRunning)).toEqual([]);
  expect(existsSync(home.path("late"))).toBe(false);
});

test("a signal to the tool's own process or group fails that call alone", async ({ home }) => {
  home.invent("a", {
    send: ({ pid = process.pid, signal }) => {
      try {
        return process.kill(pid, signal);
      } catch {
        return "caught";
      }
    },
    shell: () => require("child_process").spawnSync("kill 0", { shell: true }).signal,
  });
  // Detached, so that a signal that got through to its group would reach nothing else.
  const client = await home.http(await home.start());
  const { pid } = await home.status();
  expect(await refusal(client, "a/send", {})).toContain("sent SIGTERM to its own process");
  expect(await refusal(client, "a/send", { pid: 0, signal: 9 })).toContain("sent SIGKILL");
  expect(await refusal(client, "a/send", { pid: -pid, signal: "SIGUSR1" })).toContain("sent SIGUSR1");
  expect(await result(client, "a/send", { signal: 0 })).toBe(true);
  expect((await call(client, "a/shell")).text).toBe("SIGTERM");
  expect(await home.status()).toMatchObject({ pid });
});

test("a live view's programs outlive its calls, and a cancel ends only those of its own step", async ({ home }) => {
  const view = () => {
    const run = () => require("child_process").execSync("sleep 60 > /dev/null 2>&1 & echo $! >> ~/pids");
    const actions = { Start: run, Hang: () => (run(), new Promise(() => {})) };
    const items = Object.entries(actions).map(([title, onAction]) =>
      React.createElement(api.Action, { key: title, title, onAction }),
    );
    return React.createElement(api.Detail, { actions: React.createElement(api.ActionPanel, null, items) });
  };
  const client = await withCommands(home, { view }).stdio();
  const { handle } = await result(client, "a/cmd_view", { steps: [{ action: "Start" }] });
  const cancel = new AbortController();
  const running = call(client, "a/cmd_view", { handle, steps: [{ action: "Hang" }] }, { signal: cancel.signal });
  const [earlier, own] = await pidsIn(home, 2);
  home.onRemove(() => process.kill(Number(earlier)));
  cancel.abort();
  await expect(running).rejects.toThrow();
  await expect.poll(() => isRunning(own)).toBe(false);
  expect(isRunning(earlier)).toBe(true);
});

test("what a view started by opening ends with it, unless it was detached or the window was closed", async ({
  home,
}) => {
  const view = ({ arguments: { how } }) => {
    React.useEffect(() => {
      const options = { stdio: "ignore", detached: how === "detached" };
      const { pid } = require("child_process").spawn("sleep", ["60"], options);
      require("fs").appendFileSync(`${process.env.HOME}/pids`, `${pid}\n`);
      if (how === "closed") api.closeMainWindow();
    }, []);
    return React.createElement(api.Detail, { markdown: "Playing" });
  };
  withCommands(home, { view: { run: view, arguments: [{ name: "how", type: "text" }] } });
  const client = await home.http(await home.start());
  for (const how of ["plain", "detached", "closed"]) await call(client, "a/cmd_view", { arguments: { how } });
  const pids = await pidsIn(home, 3);
  home.onRemove(() => pids.filter(isRunning).forEach((pid) => process.kill(Number(pid))));
  expect(pids.map(isRunning)).toEqual([true, true, true]);

  await home.stopServer();
  await expect.poll(() => pids.map(isRunning)).toEqual([false, true, true]);
});
