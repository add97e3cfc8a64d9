import { chmodSync, existsSync, lstatSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { load as loadYaml } from "js-yaml";
import { parse as parseToml } from "smol-toml";
import { AUTO_FLAGS } from "../../../src/core/clients/formats";
import { surveyApps } from "../../../src/core/clients/survey";
import { resolvePaths } from "../../../src/core/settings/paths";
import { expect, filesIn, modeOf, test, toolNames } from "../../support/fixtures.mjs";

const one = () => 1;
const clientsOf = async (home) => JSON.parse((await home.cli(["clients", "--json"])).stdout).clients;
const usual = (text) => JSON.parse(text).mcpServers.raycast;

/** Where each client looks, and how it reads what it finds. */
const APPS = {
  "claude-code": [".claude.json", usual],
  "claude-desktop": ["Library/Application Support/Claude/claude_desktop_config.json", usual],
  cursor: [".cursor/mcp.json", usual],
  vscode: [".copilot/mcp-config.json", usual],
  codex: [".codex/config.toml", (text) => parseToml(text).mcp_servers.raycast],
  gemini: [".gemini/settings.json", usual],
  windsurf: [".config/devin/mcp_config.json", usual],
  zed: [".config/zed/settings.json", (text) => JSON.parse(text).context_servers.raycast],
  opencode: [
    ".config/opencode/opencode.json",
    (text, [command, ...args] = JSON.parse(text).mcp.raycast.command) => ({ command, args }),
  ],
  "lm-studio": [".lmstudio/mcp.json", usual],
  goose: [
    ".config/goose/config.yaml",
    (text, { cmd, args } = loadYaml(text).extensions.raycast) => ({ command: cmd, args }),
  ],
  cline: [".cline/data/settings/cline_mcp_settings.json", usual],
};

test("all twelve connect without a key, each as itself, and leave nothing behind", async ({ home }) => {
  await home.invent("a", { one }).invent("b", { one }).start();
  const tree = () => [readdirSync(home.folder), readdirSync(home.path(".config"))];
  const before = tree();
  for (const [id, [file, read]] of Object.entries(APPS)) {
    await home.cli(["install", id, "--only", "a"]);
    const text = home.read(home.path(file));
    const client = await home.stdio(read(text));
    expect(read(text).args).toEqual(["connect", "--client", id, "--layout", "auto"]);
    expect(read(text).timeout, id).toBe(["cline", "zed"].includes(id) ? 360 : undefined);
    const names = (await toolNames(client)).filter((name) => name !== "read_result");
    expect([id, names, /[\da-f]{32}/.test(text)]).toEqual([id, [expect.stringMatching(/^a(__one)?$/)], false]);
    await client.close();
  }
  expect(await clientsOf(home)).toMatchObject(
    Object.keys(APPS).map((name) => ({ name, lastUsedAt: expect.any(Number) })),
  );
  await Promise.all(Object.keys(APPS).map((id) => home.cli(["uninstall", id])));
  expect([tree(), await clientsOf(home)]).toEqual([before, []]);
});

test("a link, a mode and an encoding survive, and a second install changes nothing, not even the share", async ({
  home,
}) => {
  const [link, target] = [home.path(".gemini", "settings.json"), home.path("dotfiles", "gemini.json")];
  const original = Buffer.from('\ufeff{\r\n\t"theme": "é" // mine\r\n}', "utf16le");
  home.invent("a", { one }).write(target, original);
  chmodSync(target, 0o664);
  mkdirSync(home.path(".gemini"));
  symlinkSync(target, link);

  expect((await home.cli(["install", "Gemini CLI", "--only", "a/one"])).stdout).toMatch(
    /Restart Gemini CLI[^]*server is stopped/,
  );
  const installed = readFileSync(target);
  expect(installed.toString("utf16le")).toMatch(
    /^\ufeff\{\r\n\t"theme": "é", \/\/ mine\r\n\t"mcpServers": \{\r\n\t\t"raycast"/,
  );
  expect((await home.cli(["install", "gemini"])).stdout).toMatch(/connected already[^]*may use a\/one\./);
  expect(readFileSync(target)).toEqual(installed);
  await home.cli(["uninstall", "gemini"]);
  expect([readFileSync(target), lstatSync(link).isSymbolicLink(), modeOf(target)]).toEqual([original, true, 0o664]);
});

test.for([
  ["cursor", '{ "token": "hunter2",\n oops }', /line 2 is not valid JSON/],
  ["cursor", '{ "mcpServers": ["hunter2"] }', /does not hold servers/],
  ["codex", 'token = "hunter2\n', /line 1 is not valid TOML/],
  ["goose", "a: 1\na: hunter2\n", /line 2 is not valid YAML/],
  ["zed", '{ "context_servers": { "raycast": { "url": "https://example.com/hunter2/mcp" } } }', /--replace/],
])(
  "what is broken or someone else's in %s's file is left alone, with the snippet (%#)",
  async ([id, text, reason], { home }) => {
    const [file, read] = APPS[id];
    home.write(home.path(file), text);
    const { exitCode, stdout, stderr } = await home.cli(["install", id]);
    expect([exitCode, stderr, read(stdout).args]).toEqual([
      1,
      expect.stringMatching(reason),
      ["connect", "--layout", "auto"],
    ]);
    expect(stderr).not.toContain("hunter2");
    await home.cli(["uninstall", id]);
    expect([home.read(home.path(file)), existsSync(home.config("clients"))]).toEqual([text, false]);
  },
);

test("a pasted snippet gives way to the relay, and keeps its share and what the user added", async ({ home }) => {
  const file = home.path(".codex", "config.toml");
  const { key } = JSON.parse(
    (await home.invent("a", { one }).cli(["clients", "add", "x", "--only", "a", "--json"])).stdout,
  );
  const snippet = (await home.cli(["mcp-config", "codex"])).stdout.replace(home.key, key);
  home.write(file, `model = "o"\n\n${snippet.replace("\nurl", "\nenabled = false\nurl")}\n`);
  expect((await home.cli(["install", "codex"])).stdout).toMatch(/switched off/);
  expect({ ...APPS.codex[1](home.read(file)) }).toEqual({
    command: home.config("bin", "raybridge"),
    args: ["connect", "--client", "codex"],
    enabled: false,
  });
  expect((await clientsOf(home)).at(-1)).toMatchObject({ name: "codex", share: ["a"] });
  await home.cli(["uninstall", "codex"]);
  expect(home.read(file)).toBe('model = "o"\n');
});

test("installing again keeps the tools' names, until the user asks for another layout", async ({ home }) => {
  const file = home.path(APPS["claude-code"][0]);
  const install = async (...flags) => {
    const { stdout } = await home.cli(["install", "claude-code", ...flags]);
    return [usual(home.read(file)).args.slice(3).join(" "), stdout.includes("other names")];
  };
  const offered = () => surveyApps(resolvePaths(home.folder)).withoutAuto.map(({ id }) => id);
  home.write(file, (await home.cli(["mcp-config", "claude-code"])).stdout);
  expect(await install()).toEqual(["--layout flat", false]);
  const clients = await clientsOf(home);
  home.write(file, "{}");
  expect([await install(), offered()]).toEqual([["--layout flat", false], ["claude-code"]]);

  expect(await install("--brief")).toEqual(["--layout flat --brief", false]);
  expect(await install(...AUTO_FLAGS)).toEqual(["--layout auto", true]);
  expect([await install(), offered(), await clientsOf(home)]).toEqual([["--layout auto", false], [], clients]);
  await home.cli(["uninstall", "claude-code"]);
  expect(home.read(file)).toBe("{}");
});

test("an install that is killed as it replaces the file leaves no copy of it", async ({ home }) => {
  const [file, original] = [home.path(APPS.cursor[0]), '{ "mcpServers": { "other": { "key": "hunter2" } } }'];
  home.write(file, original);
  home.write(
    home.path("kill.cjs"),
    `const fs = require("fs"), { renameSync } = fs;
    fs.renameSync = (from, to) => to.endsWith("mcp.json") ? process.kill(process.pid, "SIGKILL") : renameSync(from, to);`,
  );
  const killed = await home.cli(["install", "cursor"], { env: { NODE_OPTIONS: `--require ${home.path("kill.cjs")}` } });
  expect([killed.signal, home.read(file)]).toEqual(["SIGKILL", original]);
  await expect.poll(() => filesIn(home.folder).filter((one) => home.read(one).includes("hunter2"))).toEqual([file]);
  await home.cli(["install", "cursor"]);
  expect(usual(home.read(file)).args).toContain("auto");
});

test("an app's older or newer place is used where the app has it", async ({ home }) => {
  const oldCode = "Library/Application Support/Code/User/mcp.json";
  const cases = [
    ["devin", ".codeium/windsurf/mcp_config.json", {}, ({ mcpServers }) => mcpServers],
    ["opencode", ".config/opencode/opencode.jsonc", { mcp: { servers: {} } }, ({ mcp }) => mcp.servers],
    ["vscode", oldCode, { servers: { raycast: { url: "http://localhost:7292/mcp" } } }, ({ servers }) => servers],
  ];
  for (const [id, file, content, serversOf] of cases) {
    home.write(home.path(file), content);
    await home.cli(["install", id]);
    expect(JSON.stringify(serversOf(JSON.parse(home.read(home.path(file)))).raycast)).toContain("--client");
  }
});

test("doctor finds stale entries, and install mends them, though never from a damaged record", async ({ home }) => {
  const stale = async () =>
    JSON.parse((await home.cli(["doctor", "--json"])).stdout)
      .findings.filter(({ fix }) => /raybridge (install|clients)/.test(fix))
      .map(({ subject, message }) => `${subject}: ${message.replace(/.*stale: /, "")}`);
  const snippet = (await home.cli(["mcp-config", "cursor"])).stdout;
  home.write(home.path(APPS.cursor[0]), snippet.replace(home.key, "0".repeat(64)));
  home.write(home.path(APPS["lm-studio"][0]), snippet.replace("7292", "7000"));
  home.write(home.path(APPS.cline[0]), snippet);
  for (const id of ["codex", "gemini", "zed"]) await home.cli(["install", id]);
  await home.cli(["clients", "remove", "codex"]);
  rmSync(home.path(APPS.gemini[0]));
  home.write(home.config("clients", "zed.json"), "{");
  expect(await stale()).toEqual([
    "Cursor: its key is no longer valid",
    "Codex: its client was removed, or its record is damaged",
    "Gemini CLI: its entry is gone from ~/.gemini/settings.json",
    "Zed: its client was removed, or its record is damaged",
    "LM Studio: its address is no longer the server's",
    'Clients: "zed" is damaged',
  ]);
  for (const id of ["cursor", "codex", "gemini", "zed", "lmstudio"]) await home.cli(["install", id]);
  expect(await stale()).toEqual([expect.stringMatching(/^Zed/), 'Clients: "zed" is damaged']);
});
