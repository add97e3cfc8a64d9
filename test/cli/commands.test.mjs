import { chmodSync } from "node:fs";
import { describe } from "vitest";
import { expect, mockServer, test } from "../support/fixtures.mjs";

const one = () => 1;
const json = async (home, ...args) => JSON.parse((await home.cli([...args, "--json"])).stdout);

test.for([[[]], [["config"]], [["help"]], [["--help"]]])(
  "without a terminal, %j prints help",
  async ([args], { home }) => {
    expect(await home.cli(args)).toMatchObject({
      exitCode: 0,
      stdout: expect.stringMatching(/^Usage: raybridge[^]*doctor[^]*MCP_API_KEY/),
    });
  },
);

test.for([
  [["lsit"], 2, /Did you mean list/],
  [["serve", "--http", "--port", "http"], 2, /--port must be a number/],
  [["start", "--layout", "round"], 2, /grouped, flat, search/],
  [["mcp-config", "cursr"], 2, /Did you mean "cursor"/],
  [["call", "notes", "add-note", "--input", "{"], 2, /--input is not valid JSON/],
  [["call", "note", "add-note"], 1, /Did you mean "notes"/],
  [["call", "notes", "add-note"], 1, /"title" is required/],
  [["enable", "notes/ad-note"], 1, /Did you mean "add-note"/],
])("%j exits with %i and says why", async ([args, exitCode, message], { home }) => {
  expect(await home.install("notes").cli(args)).toMatchObject({
    exitCode,
    stdout: "",
    stderr: expect.stringMatching(message),
  });
});

test("call takes its input from stdin too, and prints JSON", async ({ home }) => {
  const { stdout } = await home
    .invent("a", { echo: (input) => input })
    .cli(["call", "a", "echo", "--input", "-", "--json"], { input: '{"a":1}' });
  expect(JSON.parse(stdout)).toEqual({ text: '{"a":1}', isError: false, notes: [] });
});

test("enable and disable change what list shows, or nothing if a name is unknown", async ({ home }) => {
  home.invent("a", { x: one, y: one }, { title: "\u001b[2JA", commands: { z: one } }).invent("b", { one });
  expect((await home.cli(["disable", "b", "nope"])).exitCode).toBe(1);
  expect(await json(home, "disable", "a/x")).toEqual([{ extension: "a", exposed: ["y"] }]);
  expect((await home.cli(["enable", "a/cmd_z"])).stdout).toBe("a exposes y, cmd_z.");

  const { stdout } = await home.cli(["list"]);
  expect(stdout).toMatch(/\[ \] x\n {4}\[x\] y\n {4}\[x\] cmd_z[^]*3 tools exposed, from 2 of 2 extensions/);
  expect(stdout).not.toContain("\u001b");
  expect((await json(home, "list")).extensions).toMatchObject([
    { name: "a", tools: [{ exposed: false }, { exposed: true }] },
    { name: "b", exposed: true },
  ]);
});

test("list fails on a broken tools.json, and gives a hint without Raycast", async ({ home }) => {
  expect(await home.cli(["list"])).toMatchObject({ exitCode: 0, stderr: expect.stringContaining("Install Raycast") });
  expect(await home.setTools("{").cli(["list"])).toMatchObject({
    exitCode: 1,
    stderr: expect.stringContaining("tools.json, line 1"),
  });
});

describe("doctor", () => {
  test("gives each finding its fix, and nothing private", async ({ home }) => {
    home.install("notes", "tracker", "helpdesk").invent("partial", { one, gone: {} });
    home.setTools({ extensions: { ntoes: { enabled: false }, helpdesk: { commands: ["system"] } } });
    home.setPreferences({ tracker: { server: "https://private.example" }, notes: { signature: "private words" } });
    chmodSync(home.config("preferences.json"), 0o644);
    const { port } = await mockServer(home, () => "");
    await home.cli(["start", "--port", String(port)]);

    const { findings } = await json(home, "doctor");
    // That one depends on the Node that runs the tests.
    const flawed = findings.filter(({ subject, level }) => level !== "ok" && subject !== "Certificates");
    expect(flawed.map(({ subject, message, fix }) => `${subject}: ${message} => ${fix}`)).toEqual(
      [
        /^Raycast: .* => Install Raycast/,
        /^tools.json: line 1: "ntoes" is not installed. Did you mean "notes"\?/,
        /^Secrets: .* => Run: chmod 600/,
        /^Server: Port \d+ is in use/,
        /^Port: \d+ is in use .* => Choose another/,
        /^Extensions: .*gone\.js is missing\. => Reinstall/,
        /^helpdesk: .*lacks server => .*Manage Extensions/,
        /^tracker: .*not signed in => Choose Sign In/,
      ].map((pattern) => expect.stringMatching(pattern)),
    );
    const { exitCode, stdout } = await home.cli(["doctor"]);
    expect([exitCode, stdout.includes(home.folder), stdout.includes(home.key), /private/.test(stdout)]).toEqual([
      1,
      false,
      false,
      false,
    ]);
  });

  test("passes a healthy set-up, and fails a broken file", async ({ home }) => {
    await home.install("notes").start();
    expect(await home.cli(["doctor"])).toMatchObject({
      exitCode: 0,
      stdout: expect.stringMatching(/✓ Node[^]*✓ Server[^]*✓ notes/),
    });
    expect(await home.setPreferences("{").cli(["doctor"])).toMatchObject({
      exitCode: 1,
      stdout: expect.stringContaining("✗ preferences.json"),
    });
  });
});
