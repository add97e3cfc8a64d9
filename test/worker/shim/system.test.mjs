import { existsSync, mkdirSync, readlinkSync, rmSync, symlinkSync } from "node:fs";
import { call, expect, refusal, result, test } from "../../support/fixtures.mjs";

const HOSTILE = `-a "x" $(touch pwned) '; do shell script "y" é🙂\n`;

/** A client whose one tool calls the API at a dotted path. */
async function apiOf(home) {
  const use = async ({ path, args }) =>
    JSON.stringify((await path.split(".").reduce((owner, key) => owner[key], api)(...args)) ?? null);
  const client = await home.invent("a", { use }).stdio();
  return {
    use: (path, ...args) => result(client, "a/use", { path, args }),
    fail: (path, ...args) => refusal(client, "a/use", { path, args }),
  };
}

test("the clipboard takes text, HTML and files, and never through a command line", async ({ home }) => {
  const { use } = await apiOf(home);
  await use("Clipboard.copy", HOSTILE);
  expect(await use("Clipboard.readText")).toBe(HOSTILE);
  await use("Clipboard.copy", { html: "<b>é</b>", text: "é" }, { concealed: true });
  expect(await use("Clipboard.read")).toEqual({ text: "é", html: "<b>é</b>" });
  expect(home.mac.get("pasteboard")).toHaveProperty(["org.nspasteboard.ConcealedType"]);
  await use("Clipboard.copy", { file: "/tmp/a b" });
  expect(await use("Clipboard.read")).toEqual({ text: "", file: "file:///tmp/a%20b" });
  await use("Clipboard.clear");
  expect(await use("Clipboard.readText")).toBe(null);
  expect(home.read(home.path("macos", "calls"))).not.toMatch(/pwned|<b>/);
});

test("open and showInFinder pass their target as one argument that is no option", async ({ home }) => {
  const { use } = await apiOf(home);
  await use("open", "https://example.com/?a=b c", "com.apple.Safari");
  await use("open", "~/x", { name: "Editor", path: "/Applications/Editor.app" });
  await use("open", HOSTILE, "Visual Studio Code");
  await use("showInFinder", "/tmp/x");
  expect(home.mac.calls("open")).toEqual([
    ["-b", "com.apple.Safari", "https://example.com/?a=b c"],
    ["-a", "/Applications/Editor.app", home.path("x")],
    ["-a", "Visual Studio Code", `${process.cwd()}/${HOSTILE}`],
    ["-R", "/tmp/x"],
  ]);
});

test("trash moves files to the Trash, or says that it did not", async ({ home }) => {
  const { use, fail } = await apiOf(home);
  for (const name of [HOSTILE, "kept"]) home.write(home.path(name), "content");
  await use("trash", [home.path(HOSTILE)]);
  expect([existsSync(home.path(HOSTILE)), home.read(home.path(".Trash", HOSTILE))]).toEqual([false, "content"]);

  expect(await fail("trash", [home.path("kept"), home.path("absent")])).toMatch(/absent does not exist/);
  expect(await fail("trash", "")).toMatch(/Expected a path/);
  home.write(home.path("bin", "osascript"), "#!/bin/sh\necho null", 0o700);
  expect(await fail("trash", home.path("kept"))).toMatch(/did not move/);
});

test("trash takes a symbolic link, and leaves what it points to", async ({ home }) => {
  const { use } = await apiOf(home);
  home.write(home.path("folder", "file"), "content");
  home.write(home.path(".Trash", "link"), "earlier");
  symlinkSync(home.path("folder"), home.path("link"));
  symlinkSync("nowhere", home.path("dangling"));
  await use("trash", [`${home.path("link")}/`, home.path("dangling")]);
  expect(["link 2", "dangling"].map((name) => readlinkSync(home.path(".Trash", name)))).toEqual([
    home.path("folder"),
    "nowhere",
  ]);
  expect([home.read(home.path("folder", "file")), home.read(home.path(".Trash", "link"))]).toEqual([
    "content",
    "earlier",
  ]);
  expect(existsSync(home.path("link"))).toBe(false);
});

test("applications come with their bundle ids", async ({ home }) => {
  const { use, fail } = await apiOf(home);
  mkdirSync(home.path("Applications", "Tools", "Mine.app"), { recursive: true });
  expect((await use("getApplications")).map(({ bundleId }) => bundleId)).toEqual([
    "com.example.Mine",
    "com.example.Finder",
  ]);
  const editor = {
    name: "Editor",
    localizedName: "Editor",
    path: "/Applications/Editor.app",
    bundleId: "com.example.Editor",
  };
  expect([
    await use("getApplications", "/a.txt"),
    await use("getDefaultApplication", "/a.txt"),
    await use("getFrontmostApplication"),
  ]).toEqual([[editor], editor, editor]);
  expect(await fail("getDefaultApplication", "/a.odd")).toMatch(/No application opens/);
});

test("Finder's selection is given while Finder is in front", async ({ home }) => {
  const { use, fail } = await apiOf(home);
  expect(await fail("getSelectedFinderItems")).toMatch(/frontmost/);
  home.mac.set("finder-selection", ["/tmp/a b"]);
  expect(await use("getSelectedFinderItems")).toEqual([{ path: "/tmp/a b" }]);
});

test.skipIf(process.platform === "darwin")(
  "an absent program fails the call, even if it was not awaited",
  async ({ home }) => {
    rmSync(home.path("bin", "pbcopy"));
    const client = await home.invent("a", { copy: () => void api.Clipboard.copy("x") }).stdio();
    expect(await call(client, "a/copy")).toMatchObject({
      isError: true,
      text: expect.stringContaining(`macOS's "pbcopy"`),
    });
  },
);
