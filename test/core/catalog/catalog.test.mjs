import { mkdirSync, renameSync, rmSync, symlinkSync, utimesSync } from "node:fs";
import { ToolListChangedNotificationSchema } from "@modelcontextprotocol/sdk/types.js";
import { call, collect, expect, refusal, result, test, toolNames } from "../../support/fixtures.mjs";

const one = () => 1;

test("a flaw costs only its extension or tool, with a logged reason", async ({ home }) => {
  home.invent("good", { works: one, missing: {}, "../../escape": {} }).invent("raybridge", { itself: one });
  home.invent("hidden", { one }, { folder: ".hidden" }).invent("module", { one }, { folder: "node_modules" });
  home.write(home.extension("escape.js"), "exports.default = () => 1");
  home.write(home.extension("broken", "package.json"), "{");
  home.write(home.extension("nameless", "package.json"), { tools: [] });
  const client = await home.stdio();
  const { tools } = await client.listTools();
  expect(tools.map(({ name, inputSchema }) => [name, inputSchema.properties.tool_name.enum])).toEqual([
    ["good", ["works", "_help"]],
  ]);
  for (const reason of [
    /broken.*not valid JSON/,
    /nameless.*"name"/,
    /missing\.js is missing/,
    /leads out of its folder/,
  ]) {
    await expect.poll(client.log).toMatch(reason);
  }
});

test("a tool's file may be a link, but not a folder", async ({ home }) => {
  home.invent("app", { one, linked: {}, folder: {} });
  symlinkSync("one.js", home.extension("app", "tools", "linked.js"));
  mkdirSync(home.extension("app", "tools", "folder.js"));
  const client = await home.stdio();
  expect(await result(client, "app/linked")).toBe(1);
  expect(await refusal(client, "app/folder")).toMatch(/Unknown tool/);
});

test.for(["a", "b"])("of duplicates the most recently modified wins (%s is older)", async (older, { home }) => {
  home.invent("twin", { which: () => "a" }, { folder: "a" }).invent("twin", { which: () => "b" }, { folder: "b" });
  for (const path of [home.extension(older), home.extension(older, "package.json")]) utimesSync(path, 1000, 1000);
  expect((await home.cli(["call", "twin", "which"])).stdout).toBe(older === "a" ? "b" : "a");
});

test("without Raycast's folder there is a hint, and what is installed later appears", async ({ home }) => {
  const client = await home.stdio();
  const changes = collect(client, ToolListChangedNotificationSchema);
  expect(await toolNames(client)).toEqual([]);
  await expect.poll(client.log).toContain("No Raycast extensions were found");

  home.invent("late", { one });
  await expect.poll(() => changes.length).toBeGreaterThan(0);
  await expect.poll(() => toolNames(client)).toEqual(["late"]);
});

test("updated and removed tools do not stay listed", async ({ home }) => {
  const client = await home.invent("app", { old: one, kept: one }).stdio();
  expect(await result(client, "app/kept")).toBe(1);

  home.invent("app", { kept: () => 2 }, { folder: ".staging" });
  rmSync(home.extension("app"), { recursive: true });
  renameSync(home.extension(".staging"), home.extension("app"));
  await expect.poll(async () => (await call(client, "app/old")).text).toMatch(/Unknown tool "old"/);
  expect(await result(client, "app/kept")).toBe(2);

  rmSync(home.extension("app", "tools", "kept.js"));
  await expect.poll(() => toolNames(client)).toEqual([]);
});

test("a change to one tool is announced, and enforced without a new list", async ({ home }) => {
  const client = await home.invent("app", { a: one, b: one }).invent("other", { one }).stdio();
  const changes = collect(client, ToolListChangedNotificationSchema);
  home.setTools({ extensions: { app: { tools: ["a"] } } });
  await expect.poll(() => changes.length).toBe(1);
  expect(await refusal(client, "app/b")).toMatch(/app\/b is turned off/);

  home.setTools({ mode: "allowlist", extensions: { other: { enabled: true } } });
  expect(await refusal(client, "app/a")).toMatch(/turned off/);
  expect(await refusal(client, "app/_help")).toMatch(/turned off/);
  expect(await toolNames(client)).toEqual(["other"]);
});

test("an unreadable tools.json exposes nothing at the start, and later keeps the last good one", async ({ home }) => {
  home.invent("a", { one }).invent("b", { one }).setTools("{\n  oops");
  const client = await home.stdio();
  expect(await toolNames(client)).toEqual([]);
  expect(await refusal(client, "a/one")).toMatch(/tools\.json, line 2/);

  home.setTools({ extensions: { b: { enabled: false } } });
  expect(await toolNames(client)).toEqual(["a"]);
  home.setTools("{");
  expect(await toolNames(client)).toEqual(["a"]);
  await expect.poll(client.log).toContain("the last good version applies");

  rmSync(home.config("tools.json"));
  await expect.poll(() => toolNames(client)).toEqual(["a", "b"]);
});
