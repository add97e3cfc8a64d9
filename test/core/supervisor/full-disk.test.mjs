import { readdirSync } from "node:fs";
import { execa } from "execa";
import { BIN } from "../../../scripts/lib/home.mjs";
import { call, expect, isRunning, refusal, result, test } from "../../support/fixtures.mjs";
import { installRayBridge, menuText } from "../../support/raycast-app.mjs";

/** Runs `raybridge` with room for so many blocks per file: a full disk to a writer, and it takes no privilege. */
function cramped(home, args, blocks = 0) {
  // A full disk sends no signal.
  const unsignalled = '--import=data:text/javascript,process.on("SIGXFSZ",()=>{})';
  const command = ["-c", `ulimit -f ${blocks} && exec "$@"`, "sh", process.execPath, unsignalled, BIN, ...args];
  const child = execa("/bin/sh", command, { env: home.env, extendEnv: false, reject: false });
  home.onRemove(() => child.kill("SIGKILL"));
  return child;
}

test("sessions, calls that write nothing, status, doctor and stop work, and no tick undoes the stop", async ({
  home,
}) => {
  home.invent("a", {
    read: () => 1,
    save: () => api.LocalStorage.setItem("a", "b"),
    cache: ({ value }) => {
      const cache = new api.Cache();
      if (value) cache.set("k", value);
      return [cache.get("k"), cache.has("k"), cache.isEmpty];
    },
  });
  const raycast = await installRayBridge(home);
  const url = await home.start();
  await result(await home.http(url), "a/cache", { value: "old" });
  const first = (await home.status()).pid;
  process.kill(first, "SIGKILL");
  await expect.poll(() => isRunning(first)).toBe(false);
  const server = cramped(home, ["daemon", "by-hand"]);
  await expect.poll(async () => (await home.status()).pid, { timeout: 30_000 }).toBe(server.pid);

  const client = await home.http(url);
  expect(await result(client, "a/read")).toBe(1);
  expect(await refusal(client, "a/save")).toMatch(/was not saved: the limit on a file's size/);
  expect(await call(client, "a/cache", { value: "new" })).toEqual({
    text: '["new",true,false]',
    notes: [
      expect.stringMatching(/cache was not saved[^]*the limit on a file's size/),
      expect.stringContaining("own storage"),
    ],
    isError: false,
  });
  expect(await result(client, "a/cache")).toEqual(["old", true, false]);
  expect((await cramped(home, ["status"])).stdout).toMatch(/^Running/);
  expect((await cramped(home, ["doctor"])).stdout).toMatch(/✗ Disk: Nothing can be saved in ~\S+: the limit/);
  expect(await cramped(home, ["stop"])).toMatchObject({ exitCode: 0, stdout: "Stopped." });
  expect((await server).exitCode).toBe(0);

  expect([menuText((await raycast.tick()).items), raycast.all("spawn")]).toEqual([
    expect.stringMatching(/Stopped/),
    [],
  ]);
  await home.start();
  expect((await home.status()).running).toBe(true);
  expect(readdirSync(home.config("state")).filter((name) => /stopped|probe/.test(name))).toEqual([]);
});

test("a file that fits only in part replaces nothing", async ({ home }) => {
  const text = `// ${"long ".repeat(1000)}\n{}`;
  home.invent("a", { read: () => 1 }).setTools(text);
  expect(await cramped(home, ["disable", "a"], 1)).toMatchObject({
    exitCode: 1,
    stderr: expect.stringContaining("tools.json was not saved"),
  });
  expect(home.read(home.config("tools.json"))).toBe(text);
  expect(readdirSync(home.config()).filter((name) => name.startsWith("tools"))).toEqual(["tools.json"]);
});
