import { existsSync } from "node:fs";
import { resolveBundle } from "../../src/core/settings/paths";
import { bundleBehind, currentHost, currentOrigin, isOutdated } from "../../src/core/supervisor/origin";
import { call, expect, test } from "../support/fixtures.mjs";
import { installRayBridge } from "../support/raycast-app.mjs";

/** A tick in a Raycast whose process has these properties. Says whether it started a server. */
async function replaces(home, raycast, { TZ = "", ...process } = {}) {
  const properties = Object.fromEntries(Object.entries(process).map(([name, value]) => [name, { value }]));
  const preload = `Object.defineProperties(process, ${JSON.stringify(properties)}); ${TZ && `process.env.TZ = "${TZ}"`}`;
  home.write(home.path("raycast.cjs"), preload);
  raycast.events.length = 0;
  const { icon } = await raycast.menu({ launchType: "background", execArgv: ["--require", home.path("raycast.cjs")] });
  expect(icon).toBe("menu-running.png");
  return raycast.all("spawn").length > 0;
}

test("a tick replaces the server once when Raycast's process, Node, version or time zone has changed", async ({
  home,
}) => {
  const raycast = await installRayBridge(home);
  await raycast.click("Start Server");
  const process = {};
  for (const change of [{ pid: 2 }, { version: "v99.0.0" }, { TZ: "Asia/Tokyo" }]) {
    Object.assign(process, change);
    expect([await replaces(home, raycast, process), await replaces(home, raycast, process)]).toEqual([true, false]);
  }
  raycast.version = "2.2.0";
  expect(await replaces(home, raycast, process)).toBe(true);
});

test("it waits for a running call, and the client carries on in the new server", async ({ home }) => {
  const slow = async () => {
    const { existsSync, writeFileSync } = require("fs");
    writeFileSync(`${process.env.HOME}/began`, "");
    while (!existsSync(`${process.env.HOME}/go`)) await new Promise((resolve) => setTimeout(resolve, 50));
    return "finished";
  };
  const raycast = await installRayBridge(home.invent("a", { slow }).setTools({ confirm: "ask" }));
  await raycast.click("Start Server");
  const client = await home.http((await home.status()).url);
  const running = call(client, "a/slow");
  await expect.poll(() => existsSync(home.path("began"))).toBe(true);

  raycast.version = "2.2.0";
  expect(await replaces(home, raycast)).toBe(false);
  home.write(home.path("go"), "");
  expect((await running).text).toBe("finished");
  await expect.poll(() => replaces(home, raycast)).toBe(true);
  expect((await call(client, "a/slow")).text).toBe("finished");
});

test("should every tick have a process of its own, the replacing stops", async ({ home }) => {
  const raycast = await installRayBridge(home);
  await raycast.click("Start Server");
  const replaced = [];
  for (const pid of [2, 3, 4, 5, 6]) replaced.push(await replaces(home, raycast, { pid }));
  expect(replaced).toEqual([true, true, true, false, false]);
});

test("the menu and the clone's `raybridge start` leave each other's server alone", async ({ home }) => {
  const raycast = await installRayBridge(home);
  const start = async (command) => JSON.parse((await home.cli([command, "--json"])).stdout).pid;
  await raycast.click("Start Server");
  const { pid } = await home.status();
  expect([await start("start"), await replaces(home, raycast)]).toEqual([pid, false]);

  const own = await start("restart");
  expect(own).not.toBe(pid);
  expect([await replaces(home, raycast, { pid: 2 }), await start("start")]).toEqual([false, own]);
});

test("the Mac's time zone and a later release count whoever started the server", ({ home }) => {
  const [theirs, own] = ["clone", "installed"].map((name) => resolveBundle(home.path(name)));
  home.write(theirs.entry, "");
  const origin = currentOrigin(theirs);
  const host = currentHost("2.1.0");
  expect(isOutdated({ ...origin, host: { ...host, parent: 0, handovers: 3 } }, host)).toBe(true);
  expect([isOutdated(origin, host), isOutdated({ ...origin, timeZone: "another" }, host)]).toEqual([false, true]);
  expect(["1.10.0", origin.version, "10.0.0"].map((version) => bundleBehind({ ...origin, version }, own))).toEqual([
    own,
    theirs,
    theirs,
  ]);
  expect(bundleBehind(undefined, own)).toBe(own);
});
