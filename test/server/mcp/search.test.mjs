import { BIN, unpack } from "../../../scripts/lib/home.mjs";
import { expect, test } from "../../support/fixtures.mjs";

const run = () => "done";
const tools = (described) =>
  Object.fromEntries(Object.entries(described).map(([name, description]) => [name, { run, description }]));

async function connect(home) {
  const format = { type: "object", properties: { format: { type: "string", enum: ["avif", "tiff"] } } };
  const chores = Object.fromEntries(Array.from({ length: 10 }, (_, index) => [`chore-${index}`, "Does a chore"]));
  const commands = { "create-task": { run, description: "Create a task" } };
  home.invent(
    "planner",
    tools({ "add-comment": "Add a comment", "create-task": "Create a task", "get-notifications": "News", ...chores }),
    { title: "Day Planner", commands },
  );
  home.invent("chat", tools({ "read-inbox": "Shows what is in my inbox" }));
  const token = { name: "token", title: "API Token", type: "password", required: true };
  home.invent("pixels", { convert: { run, input: format }, upload: { run, preferences: [token] } });
  home.setTools({ extensions: { planner: { commands: ["create-task"] } } });
  const client = await home.stdio({ args: [BIN, "serve", "--layout", "search"] });
  const send = async (args) => unpack(await client.callTool({ name: "search_tools", arguments: args })).text;
  const find = async (args) => JSON.parse(await send(args));
  return { send, find, names: async (args) => (await find(args)).tools.map(({ tool }) => tool) };
}

test("meaning, a named app and parameters count, and a tool comes before its command", async ({ home }) => {
  const { names } = await connect(home);
  const found = await names({ query: "add a todo" });
  expect([found[0], found.includes("cmd_create-task")]).toEqual(["create-task", true]);
  expect((await names({ query: "what's in my Day Planner inbox" }))[0]).toBe("get-notifications");
  expect((await names({ query: "as TIFF" }))[0]).toBe("convert");
  // An app may be named as the object of a job for another.
  expect(await names({ query: "upload my Day Planner" })).toContain("upload");
});

test("a reply names the best extension's other tools, and `extension` narrows or lists", async ({ home }) => {
  const { send, find, names } = await connect(home);
  const { tools: shown, hint } = await find({ query: "comment" });
  const all = await names({ extension: "day planner" });
  expect(all).toHaveLength(14);
  const others = all.filter((name) => !shown.some(({ tool }) => tool === name));
  expect(hint).toContain(`planner also has: ${others.join(", ")}.`);
  expect(await names({ extension: "planner", query: "inbox" })).not.toContain("read-inbox");
  expect(await names({ extension: "planner", query: "chore-7" })).toEqual(["chore-7"]);
  expect(await send({ extension: "planer" })).toMatch(/Did you mean "planner"/);
  expect(await send({})).toMatch(/"query" is required/);
});

test("a result says what its own tool needs first, until that is set", async ({ home }) => {
  const { find } = await connect(home);
  const needing = async (args) =>
    (await find(args)).tools.filter(({ description }) => /needs the preference "API Token"/.test(description));
  for (const args of [{ query: "pixels" }, { extension: "pixels" }])
    expect(await needing(args)).toMatchObject([{ tool: "upload" }]);
  home.setPreferences({ pixels: { token: "made-up" } });
  expect(await needing({ query: "pixels" })).toEqual([]);
});
