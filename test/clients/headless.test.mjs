import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../scripts/lib/ray.mjs";
import { expect, test } from "../support/fixtures.mjs";
import { DRIVERS } from "./drivers.mjs";
import { mockModel } from "./model.mjs";

const ICON = readFileSync(join(ROOT, "assets", "icon.png"));
/** In base64. A client may scale an image, so its bytes need not survive. */
const PNG = /^iVBORw0KGgo/;
/** What the flat layout calls "odd key[]". */
const ODD_STAND_IN = "odd_key__-52bc24a7";

/** Of an extension outside the share. Clients may tell their model about files and folders, and none has this name. */
const UNSHARED = { title: "Title Outside the Share", description: "Description outside the share" };

const TOOLS = {
  greet: { run: ({ name }) => `Hello, ${name}`, input: { type: "object", properties: { name: { type: "string" } } } },
  list: () => [7, 8],
  odd: { run: (input) => input, input: { type: "object", properties: { "odd key[]": { type: "string" } } } },
  erase: async () => ((await api.confirmAlert({ title: "Erase all?" })) ? "Erased" : "Kept"),
};

const COMMANDS = {
  chart: () => React.createElement(api.Detail, { markdown: "![Chart](chart.png)" }),
  counter: () => {
    const [count, setCount] = React.useState(0);
    const add = React.createElement(api.Action, { title: "Add", onAction: () => setCount(count + 1) });
    return React.createElement(api.Detail, {
      markdown: `Count ${count}`,
      actions: React.createElement(api.ActionPanel, null, add),
    });
  },
};

async function setUp(home, { file, settings }) {
  home.invent("kit", TOOLS, { title: "Field Kit", commands: COMMANDS });
  home
    .invent("vault", { open: { run: () => 1, ...UNSHARED } }, UNSHARED)
    .write(home.extension("kit", "assets", "chart.png"), ICON);
  home.setTools({ extensions: { kit: { commands: Object.keys(COMMANDS) } } }).write(home.path(file), settings);
  await home.start();
}

async function converse(home, driver, steps) {
  const { url, seen } = await mockModel(home, driver.dialect, steps);
  const { exitCode, all } = await driver.run(home, url);
  expect([exitCode, Object.keys(seen.results)], all).toEqual([0, Object.keys(steps)]);
  return seen;
}

test.for(Object.keys(DRIVERS))("%s, from `raybridge install`", async (id, { home }) => {
  const driver = DRIVERS[id];
  const call = (tool, input) => driver.call("kit", tool, input);
  const confirmWith = (button) => {
    home.mac.set("dialog", { button });
    return call("erase");
  };
  await setUp(home, driver);
  expect((await home.cli(["install", id, "--only", "kit"])).exitCode).toBe(0);

  const { prompt, results } = await converse(home, driver, {
    greeting: () => call("greet", { name: "Zoë" }),
    array: () => call("list"),
    odd: () => call("odd", { [id === "claude-code" ? ODD_STAND_IN : "odd key[]"]: "x" }),
    image: () => call("cmd_chart"),
    view: () => call("cmd_counter", { steps: [{ action: "Add" }] }),
    sameView: ({ view }) =>
      call("cmd_counter", { handle: /handle\W+([\w-]+)/.exec(view.text)?.[1], steps: [{ action: "Add" }] }),
    refused: () => confirmWith("Don't Allow"),
    allowed: () => confirmWith("Allow"),
    afterRestart: () => home.cli(["restart"]).then(() => call("list")),
  });
  const shows = (pattern) => ({ text: expect.stringMatching(pattern) });
  expect(results).toMatchObject({
    greeting: shows(/^Hello, Zoë$/m),
    array: shows(/^\[7,8\]$/m),
    odd: shows(/^\{"odd key\[\]":"x"\}$/m),
    image: { images: [expect.stringMatching(PNG)] },
    view: shows(/Count 1/),
    sameView: shows(/Count 2/),
    refused: shows(/^Kept$/m),
    allowed: shows(/^Erased$/m),
    afterRestart: shows(/^\[7,8\]$/m),
  });
  expect(JSON.stringify(results)).not.toMatch(/error/i);
  expect(prompt).toContain("Extensions: Field Kit.");
  expect(prompt).not.toMatch(/outside the share/i);
  // Without a terminal none of them can ask, so the Mac does.
  const asked = expect.stringContaining(`Asked by the client "${id}"`);
  expect(home.mac.calls("osascript").map((args) => args.at(-1))).toEqual([asked, asked]);

  expect((await home.cli(["uninstall", id])).exitCode).toBe(0);
  const left = home.read(home.path(driver.file));
  // Claude Code rewrites its file whenever it runs.
  if (id === "claude-code") expect(JSON.parse(left).mcpServers?.raycast).toBe(undefined);
  else expect(left).toBe(driver.settings);
});

test.for(Object.keys(DRIVERS))("%s, from its pasted snippet", async (id, { home }) => {
  const driver = DRIVERS[id];
  const list = () => driver.call("kit", "list");
  await setUp(home, driver);
  const { stdout: snippet } = await home.cli(["mcp-config", id]);
  const merged = id === "codex" ? driver.settings + snippet : driver.settings.replace("{", `${snippet.slice(0, -1)},`);
  home.write(home.path(driver.file), merged);

  const { results } = await converse(home, driver, {
    array: list,
    afterRestart: () => home.cli(["restart"]).then(list),
  });
  for (const { text } of Object.values(results)) expect(text).toMatch(/^(?![^]*error)[^]*^\[7,8\]$/im);
});

test.for(Object.keys(DRIVERS))("%s, with too many tools to list and a result that is cut", async (id, { home }) => {
  const driver = DRIVERS[id];
  const rows = () => Array.from({ length: 5000 }, (_, id) => ({ id, name: `Row ${id}` }));
  const longest = () => api.showHUD("Noted").then(() => `Start ${'"é" '.repeat(2375)}End`);
  const chores = Array.from({ length: 500 }, (_, index) => [`do-the-weekly-chore-${index}`, () => "Done"]);
  home.invent("chores", Object.fromEntries(chores), { title: "House Chores" });
  home.invent("ledger", { rows, longest }, { title: "Ledger" });
  await setUp(home, driver);
  expect((await home.cli(["install", id])).exitCode).toBe(0);

  const readOn = ({ cut }, input) => ({
    name: "read_result",
    input: { result: /"result":"(\w+)"/.exec(cut.text)?.[1], ...input },
  });
  const { prompt, results } = await converse(home, driver, {
    found: () => ({ name: "search_tools", input: { query: "ledger rows" } }),
    cut: () => ({ name: "call_tool", input: { extension: "ledger", tool: "rows" } }),
    byText: (results) => readOn(results, { find: "Row 4321" }),
    byOffset: (results) => readOn(results, { offset: 1000 }),
    longest: () => ({ name: "call_tool", input: { extension: "ledger", tool: "longest" } }),
  });
  expect([prompt.includes("read_result"), prompt.includes("weekly-chore")]).toEqual([true, false]);
  expect(prompt).toMatch(/call_tool\. Extensions: [^.]*House Chores/);

  // A client that cut a result further would break its JSON.
  const jsonIn = ({ text }) => JSON.parse(/^\{.*\}$/m.exec(text)[0]);
  expect(jsonIn(results.found).tools[0]).toMatchObject({ extension: "ledger", tool: "rows" });
  expect(jsonIn(results.cut).value.at(-1)).toMatch(/^… \d+ more of 5000 rows$/);
  expect(jsonIn(results.byText).matches).toEqual([{ path: "[4321]", value: { id: 4321, name: "Row 4321" } }]);
  const page = jsonIn(results.byOffset);
  expect(page.rows).toEqual(rows().slice(1000, page.nextOffset));
  expect(results.longest.text).toContain(`Start ${'"é" '.repeat(2375)}End`);
  expect(results.longest.text).toContain("Noted");
});
