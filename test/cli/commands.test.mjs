import { expect, test } from "../support/fixtures.mjs";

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

  const [all, details] = [(await home.cli(["list"])).stdout, (await home.cli(["list", "a"])).stdout];
  expect(all).toMatch(/^\[x\] .*A +a +2\/3\n\[x\] b +b +1\/1\n\n3 tools exposed, from 2 of 2 extensions/);
  expect(details).toMatch(/Tools\n {4}\[ \] x.*\n {4}\[x\] y.*\n\nCommands\n {4}\[x\] cmd_z/);
  expect(all + details).not.toContain("\u001b");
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

test("list marks an extension for what most of it needs, and else the tool or command alone", async ({ home }) => {
  const preferences = [{ name: "key", title: "API Key", type: "password", required: true }];
  home.invent("all", { x: one }, { preferences }).invent("off", {}, { preferences, commands: { x: one } });
  home.invent("part", { x: one, y: one, z: { run: one, preferences } }, { title: "Just One" });
  const linesOf = async (...args) => (await home.cli(["list", ...args])).stdout.replace(/ +/g, " ").split("\n");
  expect((await linesOf()).slice(0, 3)).toEqual([
    '[x] all all 1/1 ⚠︎ needs "API Key"',
    '[x] Just One part 3/3 1 of them needs "API Key"',
    '[ ] off off 0/1 needs "API Key"',
  ]);
  await home.cli(["confirm", "always", "part/y"]);
  expect((await linesOf("just one")).slice(-3)).toEqual([
    " [x] x x",
    ' [x] y y at the level "always"',
    ' [x] z z ⚠︎ needs "API Key"',
  ]);
  expect((await json(home, "list", "part")).extensions.map(({ name }) => name)).toEqual(["part"]);
});
