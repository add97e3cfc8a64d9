import { appendFileSync, renameSync } from "node:fs";
import { execa } from "execa";
import { freePort } from "../../scripts/lib/home.mjs";
import { expect, isRunning, mockServer, processesWith, refusal, result, test } from "../support/fixtures.mjs";
import { initialize, rawClient } from "../support/raw-http.mjs";
import { installRayBridge, menuText } from "../support/raycast-app.mjs";

async function started(home) {
  const raycast = await installRayBridge(home.install("notes"));
  await raycast.click("Start Server");
  return raycast;
}

async function kill(home) {
  const { pid } = await home.status();
  process.kill(pid, "SIGKILL");
  await expect.poll(() => isRunning(pid)).toBe(false);
}

test("start, connect, toggle, crash, recover and stop, all from the menu", async ({ home }) => {
  const raycast = await started(home);
  expect((await raycast.menu()).icon).toBe("menu-running.png");

  await raycast.click("Copy MCP Config", "Cursor");
  const [{ text, concealed }] = raycast.all("copy");
  const { url, headers } = JSON.parse(text).mcpServers.raycast;
  const client = await home.http(url, { headers });
  expect([concealed, await result(client, "notes/add-note", { title: "a" })]).toMatchObject([true, { title: "a" }]);

  await raycast.click("Notes", "Add Note");
  expect(await refusal(client, "notes/add-note", { title: "b" })).toMatch(/turned off/);
  expect(menuText((await raycast.menu()).items)).toMatch(
    /○ Add Note[^]*1\. notes\/add-note {2}refused, \d+ ms.*\n.*2\. notes\/add-note {2}ok/,
  );

  const { sessionId } = client.transport;
  await kill(home);
  await raycast.tick();
  expect([(await result(client, "notes/search-notes")).length, client.transport.sessionId]).toEqual([1, sessionId]);

  await raycast.click("Stop Server");
  expect([processesWith(home.folder), (await raycast.tick()).icon, processesWith(home.folder)]).toEqual([
    [],
    "menu-stopped.png",
    [],
  ]);
});

test("a healthy tick spawns nothing, whether running or stopped", async ({ home }) => {
  const raycast = await started(home);
  expect(raycast.all("spawn")).toHaveLength(1);
  await raycast.tick();
  await raycast.click("Stop Server");
  raycast.events.length = 0;
  await raycast.tick();
  expect(raycast.events).toEqual([]);

  await raycast.click("Start Server");
  raycast.events.length = 0;
  await raycast.tick();
  expect(raycast.events).toEqual([]);
});

test("a new bundle, port or key, and Restart, each give a new server", async ({ home }) => {
  const raycast = await started(home);
  const changes = [
    () => appendFileSync(home.extension("raybridge", "assets", "bridge", "raybridge.mjs"), "\n"),
    async () => (raycast.preferences.port = String(await freePort())),
    () => home.write(home.config("api-key"), "another"),
    () => raycast.click("Restart Server"),
  ];
  for (const change of changes) {
    const { pid } = await home.status();
    await change();
    await raycast.tick();
    expect([isRunning(pid), (await home.status()).url]).toEqual([
      false,
      `http://127.0.0.1:${raycast.preferences.port}/mcp`,
    ]);
  }
});

test("the preferences for hosts and layout reach the server and the copied config", async ({ home }) => {
  const raycast = await started(home);
  Object.assign(raycast.preferences, { allowedHosts: "tunnel.example", layout: "search" });
  await raycast.click("Copy MCP Config", "Claude Code");
  expect(JSON.parse(raycast.all("copy")[0].text).mcpServers.raycast.url).toBe("https://tunnel.example/mcp?brief=1");
  const { send } = rawClient((await home.status()).url, home.key);
  const { headers } = await send(initialize(), { headers: { host: "tunnel.example" } });
  const { body } = await send({ jsonrpc: "2.0", id: 2, method: "tools/list" }, { session: headers["mcp-session-id"] });
  expect(body.result.tools[0].name).toBe("search_tools");
});

test("an invalid preference is shown, and the server stays as it was", async ({ home }) => {
  const raycast = await started(home);
  const { pid } = await home.status();
  raycast.preferences.port = "eighty";
  const { icon, items } = await raycast.tick();
  expect([icon, menuText(items), (await home.status()).pid]).toEqual([
    "menu-attention.png",
    expect.stringContaining('"Port" must be a number'),
    pid,
  ]);
});

test("a crash loop backs off and shows its reason, until the user asks again", async ({ home }) => {
  const raycast = await started(home);
  for (let crash = 0; crash < 3; crash++) {
    await kill(home);
    await raycast.tick();
  }
  raycast.events.length = 0;
  const { icon, items } = await raycast.tick();
  expect([icon, raycast.all("spawn")]).toEqual(["menu-attention.png", []]);
  expect(menuText(items)).toMatch(/Not Running[^]*ended unexpectedly.*\nNext try after \d\d:\d\d/);
  await raycast.click("Restart Server");
  expect((await home.status()).running).toBe(true);
});

test("Toggle Server starts and stops, and says why it cannot", async ({ home }) => {
  const raycast = await installRayBridge(home);
  raycast.disabledCommands.push("menu-bar");
  await raycast.run("toggle-server");
  await raycast.run("toggle-server");
  raycast.preferences.port = String((await mockServer(home, () => "")).port);
  await raycast.run("toggle-server");
  expect(raycast.all("hud")).toEqual(
    [/Running at http/, /Stopped/, /Port \d+ is in use/].map((text) => expect.stringMatching(text)),
  );
});

test("with Toggle Server disabled, the next tick carries a click out", async ({ home }) => {
  const raycast = await installRayBridge(home);
  raycast.disabledCommands.push("toggle-server");
  await raycast.click("Start Server");
  expect((await raycast.tick()).icon).toBe("menu-running.png");
});

test("the launcher says when it is stale, and a tick mends it", async ({ home }) => {
  const raycast = await installRayBridge(home);
  const launch = () =>
    execa(home.config("bin", "raybridge"), ["--version"], { env: home.env, reject: false, all: true });
  renameSync(home.extension("raybridge"), home.extension("old"));
  await home.cli(["mcp-config", "claude-desktop"], { bin: home.extension("old", "assets", "bridge", "raybridge.mjs") });
  renameSync(home.extension("old"), home.extension("raybridge"));
  expect((await launch()).all).toMatch(/has moved/);
  await raycast.tick();
  expect((await launch()).all).toMatch(/^\d+\.\d+\.\d+$/);
});
