import { existsSync, rmSync, statSync } from "node:fs";
import { execa } from "execa";
import { freePort } from "../../../scripts/lib/home.mjs";
import { call, expect, isRunning, mockServer, modeOf, processesWith, result, test } from "../../support/fixtures.mjs";

/** RayBridge installed in the home, so that its processes can be told from those of other tests. */
function installed(home) {
  const bin = home.install("raybridge").extension("raybridge", "assets", "bridge", "raybridge.mjs");
  return { bin, processes: () => processesWith(bin) };
}

test("four starts at once give one server, and all report it", async ({ home }) => {
  const { bin, processes } = installed(home);
  const port = await freePort();
  const starts = await Promise.all([1, 2, 3, 4].map(() => home.cli(["start", `--port=${port}`, "--json"], { bin })));
  const { pid, url } = await home.status();
  expect(starts.map(({ exitCode, stdout }) => [exitCode, JSON.parse(stdout).pid])).toEqual(Array(4).fill([0, pid]));
  expect([url, processes().length]).toEqual([`http://127.0.0.1:${port}/mcp`, 1]);
  expect([modeOf(home.config("state")), modeOf(home.config("state", "control.sock"))]).toEqual([0o700, 0o600]);

  expect((await home.cli(["stop"])).stdout).toBe("Stopped.");
  expect([processes(), await home.status()]).toEqual([[], { running: false, pid: null, url: null }]);
  expect((await home.cli(["status"])).exitCode).toBe(3);
});

test("a key from the environment is on no command line", async ({ home }) => {
  await home.start([], { env: { MCP_API_KEY: `key-for-${home.folder}` } });
  expect([(await home.status()).running, processesWith(`key-for-${home.folder}`)]).toEqual([true, []]);
});

test("another program on the port is named, and not taken for the server", async ({ home }) => {
  const { port } = await mockServer(home, () => ({ status: "ok", sessions: 0, extensions: 0, tools: 0 }));
  const { exitCode, stderr } = await home.cli(["start", "--port", String(port)]);
  expect([exitCode, stderr, (await home.status()).running]).toEqual([
    1,
    expect.stringContaining(`Port ${port} is in use`),
    false,
  ]);
  await home.start();
  expect((await home.status()).running).toBe(true);
});

test("stale state heals, and a pid that now is another program's is left alone", async ({ home }) => {
  await home.start();
  const { pid } = await home.status();
  process.kill(pid, "SIGKILL");
  const bystander = execa("sleep", ["60"], { reject: false });
  home.onRemove(() => bystander.kill());
  const file = home.config("state", "launch.json");
  home.write(file, { ...JSON.parse(home.read(file)), pid: bystander.pid });

  expect((await home.cli(["start"])).stdout).toMatch(/^Running/);
  await home.cli(["stop"]);
  for (const name of ["launch.json", "wish.json", "control.sock"]) home.write(home.config("state", name), "garbage");
  await home.start();
  expect([(await home.status()).running, isRunning(bystander.pid)]).toEqual([true, true]);
});

test("a server that hangs is replaced", async ({ home }) => {
  await home.start();
  const { pid } = await home.status();
  process.kill(pid, "SIGSTOP");
  expect((await home.cli(["start"])).exitCode).toBe(0);
  expect([isRunning(pid), (await home.status()).running]).toEqual([false, true]);
});

test("stop lets a running call finish, and cuts off one that will not", async ({ home }) => {
  const wait = async ({ ms }) => {
    await api.LocalStorage.setItem(String(ms), true);
    return new Promise((resolve) => setTimeout(resolve, ms, "finished"));
  };
  const client = await home.http(await home.invent("a", { wait, all: () => api.LocalStorage.allItems() }).start());
  const calls = Promise.all([2000, 60_000].map((ms) => call(client, "a/wait", { ms })));
  await expect.poll(() => result(client, "a/all")).toEqual({ 2000: true, 60000: true });
  await home.cli(["stop"]);
  expect((await calls).map(({ text }) => text)).toEqual(["finished", expect.stringContaining("cut short")]);
});

test("the log rotates", async ({ home }) => {
  const log = home.config("logs", "bridge.log");
  home.write(log, "x".repeat(2 ** 20 + 1));
  await home.start();
  expect([home.read(log), statSync(`${log}.1`).size]).toEqual([
    expect.stringMatching(/^\d{4}-.*[^]*Serving/),
    2 ** 20 + 1,
  ]);
});

test("a server whose extension was uninstalled exits", async ({ home }) => {
  const { bin, processes } = installed(home);
  await home.start([], { bin });
  rmSync(home.extension("raybridge"), { recursive: true });
  await expect.poll(processes).toEqual([]);
  expect([home.read(home.config("logs", "bridge.log")), existsSync(home.config("state", "control.sock"))]).toEqual([
    expect.stringContaining("uninstalled"),
    false,
  ]);
});

test("a home whose path is too long for a socket, and full of quotes, works", async ({ home }) => {
  const env = { HOME: home.path(`it's a "$home" ${"x".repeat(100)}`) };
  home.write(`${env.HOME}/empty`, "");
  home.onRemove(() => home.cli(["stop"], { env }));
  await home.start([], { env });
  const launcher = execa(`${env.HOME}/.config/raybridge/bin/raybridge`, ["status"], { env });
  expect((await launcher).stdout).toMatch(/^Running/);
});

test("what a crash printed outlasts the next starts", async ({ home }) => {
  await home.start();
  home.write(home.config("logs", "crash.log"), "FATAL ERROR: made up");
  process.kill((await home.status()).pid, "SIGKILL");
  await expect.poll(async () => (await home.status()).error).toMatch(/crashed: FATAL ERROR/);
  for (const command of ["start", "restart"]) await home.cli([command]);
  expect(home.read(home.config("logs", "crash.log.1"))).toBe("FATAL ERROR: made up");
});
