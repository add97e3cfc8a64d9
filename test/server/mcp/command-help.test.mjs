import { BIN, unpack } from "../../../scripts/lib/home.mjs";
import { call, expect, test } from "../../support/fixtures.mjs";

const DESCRIPTION = "Shows the open pull requests.";
const STEP_HELP = "Text for the search bar";
const run = (props) => api.showHUD(props.arguments.city ?? "Ran");
const commands = (amount) =>
  Object.fromEntries(
    Array.from({ length: amount }, (_, index) => [
      `search-pull-requests-${index}`,
      { run, description: DESCRIPTION, mode: ["view", "menu-bar", "no-view"][index % 3] },
    ]),
  );
const bytes = (value) => Buffer.byteLength(JSON.stringify(value));
const times = (value, words) => JSON.stringify(value).split(words).length - 1;

async function connect(home, layout) {
  const city = { name: "city", type: "text", placeholder: "Where", required: true };
  const weather = { run, mode: "no-view", arguments: [city] };
  home.invent("few", {}, { commands: commands(3) }).invent("many", {}, { commands: commands(33) });
  home.invent("plain", {}, { commands: { weather } }).invent("tools", { one: () => 1 });
  const names = (listed) => ({ commands: Object.keys(listed) });
  home.setTools({ extensions: { few: names(commands(3)), many: names(commands(33)), plain: names({ weather }) } });
  return home.stdio({ args: [BIN, "serve", "--layout", layout] });
}

test("grouped explains steps once per extension, and a command costs 150 bytes beyond its own words", async ({
  home,
}) => {
  const client = await connect(home, "grouped");
  const [few, many, plain, tools] = (await client.listTools()).tools;
  expect([few, many, plain, tools].map((tool) => times(tool, STEP_HELP))).toEqual([1, 1, 0, 0]);
  expect([few, many, plain, tools].map((tool) => times(tool, "- inRaycast"))).toEqual([1, 1, 1, 0]);
  expect((bytes(many) - bytes(few)) / 30 - DESCRIPTION.length).toBeLessThanOrEqual(150);
  expect(plain.description).toMatch(
    /### cmd_weather\nNo view: .*\nIn "arguments":\n- city \(string, required\): Where$/,
  );
  expect((await call(client, "many/_help", '{"tool":"cmd_search-pull-requests-30"}')).text).toContain(STEP_HELP);
});

test("flat explains the inputs with the first command of each kind, and the others keep every field", async ({
  home,
}) => {
  const tools = (await (await connect(home, "flat")).listTools()).tools.filter(({ name }) => name.startsWith("many"));
  const [first, , , later] = tools;
  const fields = ({ properties = {}, items }) => [
    ...Object.entries(properties).flatMap(([name, field]) => [`${name}: ${field.type}`, ...fields(field)]),
    ...(items ? fields(items) : []),
  ];
  expect(times(tools, STEP_HELP)).toBe(2);
  expect(later.description).toContain(`like those of ${first.name}.`);
  expect(["arguments: object", ...fields(later.inputSchema)]).toEqual(fields(first.inputSchema));
});

test("search explains them once for all that it found", async ({ home }) => {
  const client = await connect(home, "search");
  const find = async (query) =>
    JSON.parse(unpack(await client.callTool({ name: "search_tools", arguments: { query } })).text);
  const found = await find("pull requests");
  expect([found.tools.length, times(found, STEP_HELP), times(found.commands, STEP_HELP)]).toEqual([8, 1, 1]);
  expect((await find("weather")).tools[0].inputSchema).toMatchObject({
    properties: { arguments: { properties: { city: { description: "Where" } } } },
    required: ["arguments"],
  });
});
