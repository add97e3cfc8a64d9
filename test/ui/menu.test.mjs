import { readFileSync, rmSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../scripts/lib/ray.mjs";
import { call, expect, filesIn, test } from "../support/fixtures.mjs";
import { installRayBridge, menuText } from "../support/raycast-app.mjs";

const one = () => 1;
const textOf = async (raycast) => menuText((await raycast.menu()).items);
const toolsJson = (home) => JSON.parse(home.read(home.config("tools.json")));

test("the README shows the menu as it renders", async ({ home }) => {
  const raycast = await installRayBridge(home.install("notes", "tracker"));
  await raycast.click("Start Server");
  home.setPreferences({ tracker: { server: "unused" } });
  await raycast.click("Notes", "Delete Note");
  await call(await home.http((await home.status()).url), "notes/search-notes");

  const text = menuText((await raycast.menu()).items, (title) => /^(Notes|Recent)/.test(title));
  const steady = (menu) => menu.replace(/:\d+\/mcp/, "").replace(/\d+ ms, \d\d:\d\d/, "");
  const [, shown] = /```text\n(Running at[^`]*)\n```/.exec(readFileSync(join(ROOT, "README.md"), "utf8")) ?? [];
  expect(steady(shown ?? "")).toBe(steady(text).replace(/^──\n/, ""));
});

test("the menu paints from its cache before it reads anything", async ({ home }) => {
  const raycast = await installRayBridge(home.install("notes"));
  const first = await raycast.menu();
  home.invent("later", { one });
  const second = await raycast.menu();
  expect(second.firstPaint).toEqual(first.items);
  expect(menuText(second.items)).toContain("later (1)");
});

test("a tick notices a new extension, an update and a broken config", async ({ home }) => {
  const raycast = await installRayBridge(home.install("notes"));
  await raycast.tick();
  home.invent("later", { one });
  expect(menuText((await raycast.tick()).items)).toContain("later (1)");
  home.invent("later", { one, two: one });
  expect(menuText((await raycast.tick()).items)).toContain("later (2)");
  home.setPreferences("{ oops");
  expect((await raycast.tick()).icon).toBe("menu-attention.png");
});

test("a tick notices toggles, preferences, and the removal of the newer of two namesakes", async ({ home }) => {
  const preferences = [{ name: "token", type: "password", required: true }];
  home.invent("a", { one }, { preferences }).invent("twin", { one }, { folder: "older" });
  for (const path of [home.extension("older"), home.extension("older", "package.json")]) utimesSync(path, 1000, 1000);
  const raycast = await installRayBridge(home.invent("twin", { one, two: one }));
  const titles = async () => menuText((await raycast.tick()).items).match(/^(a|twin) .*(?= ▸)/gm);
  expect(await titles()).toEqual(["a (1) ⚠︎", "twin (2)"]);

  home.setPreferences({ a: { token: "secret-token" } });
  expect(await titles()).toEqual(["a (1)", "twin (2)"]);
  for (const file of filesIn(home.path("raycast-app"))) expect(home.read(file)).not.toContain("secret-token");
  home.setPreferences({ a: { token: "" } });
  rmSync(home.extension("twin"), { recursive: true });
  expect(await titles()).toEqual(["a (1) ⚠︎", "twin (1)"]);
  home.setTools({ mode: "allowlist", extensions: { twin: { enabled: true } } });
  expect(await titles()).toEqual(["a (off)", "twin (1)"]);
});

test("switches write tools.json within the click", async ({ home }) => {
  const raycast = await installRayBridge(home.invent("a", { one }).invent("b", { one }).invent("c", { one }));
  await raycast.click("a (", "one");
  await raycast.click("b (", "Ask", "Never");
  expect(toolsJson(home)).toEqual({
    $schema: "./tools.schema.json",
    mode: "blocklist",
    extensions: { a: { enabled: false }, b: { confirm: "skip" } },
  });

  await raycast.click("c (", "Expose to Clients");
  await raycast.click("Mode", "Allowlist");
  home.invent("d", { one });
  expect((await textOf(raycast)).match(/^\w \(\w+\)|✓ \w+list/gm)).toEqual([
    "a (off)",
    "b (1)",
    "c (off)",
    "d (off)",
    "✓ Allowlist",
  ]);
});

test("60 extensions with 600 tools fit, namesakes and all", async ({ home }) => {
  const tools = Object.fromEntries([..."0123456789"].map((name) => [`t${name}`, { run: one, title: "Same" }]));
  for (let index = 0; index < 60; index++) home.invent(`app${index}`, tools, { title: "Twin" });
  const raycast = await installRayBridge(home);
  const { items } = await raycast.click("All 60", "Twin (app42)", "Same (t7)");
  expect(menuText(items, () => false).split("\n").length).toBeLessThan(22);
  expect(toolsJson(home).extensions).toEqual({
    app42: { enabled: true, tools: Object.keys(tools).filter((name) => name !== "t7") },
  });
});

test("without extensions it says so, and its other items work", async ({ home }) => {
  const raycast = await installRayBridge(home);
  expect(await textOf(raycast)).toMatch(/Stopped\n0 tools[^]*No Extensions Are Installed/);
  await raycast.click("Open Logs");
  await raycast.click("Preferences");
  expect(raycast.all("open")).toEqual([home.config("logs"), "preferences"]);
});

test("a broken tools.json is an item that opens the file", async ({ home }) => {
  const raycast = await installRayBridge(home.install("notes").setTools("{\n\n  oops"));
  const { icon, items } = await raycast.click("Fix tools.json");
  expect([icon, raycast.all("open")]).toEqual(["menu-attention.png", [home.config("tools.json")]]);
  expect(menuText(items)).toMatch(/Fix tools\.json {2}line 3/);
});

test("what needs set-up is marked, and leads to its place in Manage Extensions", async ({ home }) => {
  const raycast = await installRayBridge(home.install("helpdesk"));
  await home.cli(["enable", "helpdesk/authorize"]);
  await raycast.click("Helpdesk (1) ⚠︎", "Needs a Preference");
  expect(raycast.all("launch")).toMatchObject([{ name: "manage-extensions", context: { extension: "helpdesk" } }]);
});

test("the extension's icon is 512 pixels square", () => {
  const png = readFileSync(join(ROOT, "assets", "icon.png"));
  expect([png.readUInt32BE(16), png.readUInt32BE(20)]).toEqual([512, 512]);
});
