import { describe } from "vitest";
import { BIN, unpack } from "../../../scripts/lib/home.mjs";
import { call, expect, refusal, test, toolNames } from "../../support/fixtures.mjs";

const echo = (input) => JSON.stringify(input);
const connect = (home, layout) => home.stdio({ args: [BIN, "serve", "--layout", layout] });
const use = async (client, name, input) => unpack(await client.callTool({ name, arguments: input }));
const many = (amount, prefix) =>
  Object.fromEntries(Array.from({ length: amount }, (_, index) => [`${prefix}-${index}`, echo]));

describe("grouped", () => {
  test("a description carries documentation, nested parameters, enums and instructions", async ({ home }) => {
    const [{ name, description }] = (await (await home.install("notes").stdio()).listTools()).tools;
    const { ai, tools } = JSON.parse(home.read(home.extension("notes", "package.json")));
    expect(name).toBe("notes");
    for (const words of [ai.instructions, ...tools.map((tool) => tool.description)])
      expect(description).toContain(words);
    expect(description).toMatch(/- title \(string, required\).*[^]*- filing \(object\)[^]*\n {2}- color \(.*"blue"/);
  });

  test("the first 2,000 characters explain _help and name every tool, or as many as fit", async ({ home }) => {
    const ai = { instructions: "Long. ".repeat(1000) };
    const client = await home
      .invent("large", many(300, "a-tool"), { ai })
      .invent("small", many(60, "tool"), { ai })
      .stdio();
    const [large, small] = (await client.listTools()).tools.map(({ description }) => description.slice(0, 2000));
    expect(small).toContain(Object.keys(many(60, "tool")).join(", "));
    expect(large).toMatch(/tool_name: "_help"[^]*a-tool-99, .*and \d+ more\./);
  });

  test("_help gives the instructions, and one tool's documentation and schema", async ({ home }) => {
    const client = await home
      .install("notes")
      .setTools({ extensions: { notes: { tools: ["add-note"] } } })
      .stdio();
    expect((await call(client, "notes/_help")).text).toMatch(/^Instructions for Notes:[^]*Tools:\n- add-note: .*$/);
    const schema = /^Schema: (.*)/m.exec((await call(client, "notes/_help", { tool: "add-note" })).text)[1];
    expect(JSON.parse(schema).required).toEqual(["title"]);
    expect(await refusal(client, "notes/_help", { tool: "delete-note" })).toMatch(/turned off/);
  });

  test("invalid input is refused with the field and the schema", async ({ home }) => {
    const client = await home.install("notes").stdio();
    expect(await refusal(client, "notes/add-note", {})).toMatch(/"title" is required.*\nSchema: \{/);
    expect(await refusal(client, "notes/add-note", { title: "a", filing: { color: "red" } })).toMatch(
      /"filing\.color" must be one of/,
    );
    expect((await use(client, "notes", { tool_name: "search-notes", query: "a" })).text).toMatch(
      /inside "input".*query/,
    );
    expect((await use(client, "notes", {})).text).toMatch(/"tool_name" is required.*add-note/);
  });
});

describe("flat", () => {
  test("a dot, 59 characters, and one name in two extensions all give callable, stable names", async ({ home }) => {
    const which = "() => api.environment.extensionName + ' ' + api.environment.entryPointName";
    const long = "x".repeat(56);
    home
      .invent("a", { "files.read": which, files_read: which, [long]: which, same: which })
      .invent("b", { same: which });
    const client = await connect(home, "flat");
    const names = await toolNames(client);
    expect(names).toEqual(
      [/^a__files_read-\w{8}$/, /^a__files_read$/, /^a__x{38}-\w{8}$/, /^a__same$/, /^b__same$/].map((name) =>
        expect.stringMatching(name),
      ),
    );
    const answers = await Promise.all(names.map(async (name) => (await use(client, name)).text));
    expect(answers).toEqual(["a files.read", "a files_read", `a ${long}`, "a same", "b same"]);

    home.setTools({ extensions: { a: { tools: ["files.read"] } } });
    expect(await toolNames(client)).toEqual([names[0], names[4]]);
    expect((await use(client, "a__same")).text).toMatch(/turned off/);
  });

  test("tools have titles and instructions, and claim only what the manifest shows", async ({ home }) => {
    const { tools } = await (await connect(home.install("notes"), "flat")).listTools();
    expect(Object.fromEntries(tools.map(({ title, annotations }) => [title, annotations]))).toEqual({
      "Notes: Add Note": { title: "Notes: Add Note" },
      "Notes: Search Notes": { title: "Notes: Search Notes" },
      "Notes: Delete Note": { title: "Notes: Delete Note", readOnlyHint: false },
    });
    for (const { description } of tools) expect(description).toContain("Instructions for Notes");
  });

  test("instructions that a client would cut come with the first result", async ({ home }) => {
    const instructions = "Long. ".repeat(1000);
    const client = await connect(home.invent("a", { echo }, { ai: { instructions } }), "flat");
    expect([(await use(client, "a__echo")).notes, (await use(client, "a__echo")).notes]).toEqual([
      [expect.stringContaining(instructions)],
      [],
    ]);
  });

  test("one bad schema hides no tool, and each tool receives what its own schema says", async ({ home }) => {
    const schemas = {
      text: { type: "string" },
      list: { type: "array" },
      union: {
        anyOf: [
          { type: "object", required: ["a"] },
          { type: "object", required: ["b"] },
        ],
      },
      nonsense: { type: 7, properties: { a: null }, required: "a" },
      missing: undefined,
    };
    const tools = Object.fromEntries(Object.entries(schemas).map(([name, input]) => [name, { run: echo, input }]));
    const client = await connect(home.invent("a", tools), "flat");
    expect(await toolNames(client)).toHaveLength(5);
    const inputs = {
      text: { value: "x" },
      list: { value: [1] },
      union: { b: 1 },
      nonsense: { a: 1 },
      missing: undefined,
    };
    const received = await Promise.all(
      Object.entries(inputs).map(async ([name, input]) => (await use(client, `a__${name}`, input)).text),
    );
    expect(received).toEqual(['"x"', "[1]", '{"b":1}', '{"a":1}', "{}"]);
    expect((await use(client, "a__union", {})).isError).toBe(true);
  });
});

describe("search", () => {
  test("600 tools cost two definitions, and plurals and typos find a schema that is ready to call", async ({
    home,
  }) => {
    for (let index = 0; index < 30; index++) home.invent(`app${index}`, many(20, "chore"));
    const client = await connect(home.install("notes"), "search");
    const find = async (query) => JSON.parse((await use(client, "search_tools", { query })).text);
    expect(await toolNames(client)).toEqual(["search_tools", "call_tool"]);

    for (const query of ["add notes", "add a ntoes", "addNote"])
      expect((await find(query)).tools[0].tool).toBe("add-note");
    expect((await find("delte")).tools[0]).toMatchObject({
      extension: "notes",
      tool: "delete-note",
      inputSchema: { required: ["title"] },
    });
    expect([(await find("chores")).tools.length, (await find("zzzz")).tools]).toEqual([8, []]);
    expect(
      await use(client, "call_tool", { extension: "notes", tool: "add-note", input: { title: "a" } }),
    ).toMatchObject({ isError: false });

    home.setTools({ extensions: { notes: { enabled: false } } });
    expect((await find("delete")).tools).toEqual([]);
    expect((await use(client, "call_tool", { extension: "notes", tool: "search-notes" })).text).toMatch(/turned off/);
  });
});

test("a URL chooses the layout of its connection, and a chosen command is in every one", async ({ home }) => {
  home.install("helpdesk").setPreferences({ helpdesk: { server: "unused" } });
  const { url } = await home
    .setTools({ extensions: { helpdesk: { commands: ["authorize"] } } })
    .serveHttp(["--layout", "flat"]);
  const calls = {
    "": ["helpdesk__cmd_authorize"],
    "?layout=grouped": ["helpdesk", { tool_name: "cmd_authorize" }],
    "?layout=search": ["call_tool", { extension: "helpdesk", tool: "cmd_authorize" }],
  };
  for (const [query, [name, input]] of Object.entries(calls)) {
    const client = await home.http(url + query);
    expect([await toolNames(client), (await use(client, name, input)).text]).toEqual([
      expect.arrayContaining([name]),
      expect.stringContaining('"view":"form"'),
    ]);
  }
});
