import { expect, test } from "../support/fixtures.mjs";
import { installRayBridge, menuText } from "../support/raycast-app.mjs";

const one = () => 1;
const toolsJson = (home) => JSON.parse(home.read(home.config("tools.json")));
const OFFER = /Next Steps ──[^─]*^Ask Before Changes ▸/m;
const topOf = ({ items }) => menuText(items, () => false);

test("the first start sets changes, whatever the user did in Raycast before it, and only that start", async ({
  home,
}) => {
  const raycast = await installRayBridge(home.invent("a", { one, two: one }));
  await raycast.click("Open Logs");
  expect(topOf(await raycast.click("a (", "two"))).not.toMatch(OFFER);
  await raycast.click("Start Server");
  expect(toolsJson(home)).toMatchObject({ confirm: "changes", extensions: { a: { tools: ["one"] } } });

  await raycast.run("toggle-server");
  home.setTools({});
  await raycast.run("toggle-server");
  expect(toolsJson(home)).toEqual({});
});

test("a level that the user chose before the first start stays", async ({ home }) => {
  const raycast = await installRayBridge(home);
  await raycast.click("Ask:", "Only Where Marked");
  await raycast.run("toggle-server");
  expect(toolsJson(home).confirm).toBe("ask");
});

test.for([
  ["the original's tools.json", (home) => home.setTools({ mode: "blocklist", extensions: {} })],
  ["the original's preferences.json", (home) => home.setPreferences({})],
  [
    "a script's call since the menu first ran",
    async (home, raycast) => (await raycast.tick(), home.cli(["call", "a", "one"])),
  ],
])("after %s, the start asks for nothing new, and Next Steps offers it", async ([, before], { home }) => {
  const raycast = await installRayBridge(home.invent("a", { one }));
  await before(home, raycast);
  await raycast.run("toggle-server");
  expect(topOf(await raycast.menu())).toMatch(new RegExp(`${OFFER.source}[^]*Ask: Only Where Marked`, "m"));
});

test.for([
  ["Turn On", "changes"],
  ["No, Thanks", undefined],
])('the offer ends with "%s"', async ([answer, level], { home }) => {
  const raycast = await installRayBridge(home.setTools({}));
  await raycast.click("Ask Before Changes", answer);
  expect(toolsJson(home).confirm).toBe(level);
  home.setTools({});
  expect(topOf(await raycast.menu())).not.toMatch(OFFER);
});

test("the menu sets the level for all, an extension and one tool, and takes one back", async ({ home }) => {
  const raycast = await installRayBridge(home.invent("a", { one, two: one }));
  await raycast.click("Ask:", "Before Changes");
  await raycast.click("a (", "Ask: Before Changes", "Never");
  await raycast.click("a (", "Ask: Never", "two", "Always");
  expect(toolsJson(home)).toMatchObject({
    confirm: "changes",
    extensions: { a: { confirm: { "*": "skip", two: "always" } } },
  });
  await raycast.click("a (", "Ask: Never", "two: Always", "As for the Extension");
  expect(toolsJson(home).extensions.a).toEqual({ confirm: "skip" });
});

test("so does Manage Extensions, for a command too", async ({ home }) => {
  const raycast = await installRayBridge(home.invent("a", { one }, { commands: { x: one } }));
  const { sections } = await raycast.run("manage-extensions", {
    steps: [
      { item: "a", action: "Ask for All > Always" },
      { item: "a", action: "Ask for This Extension > Before Changes" },
      { item: "a", action: "Choose Tools and Commands" },
      { item: "cmd_x", action: "Ask for This Command > Never" },
    ],
  });
  expect(toolsJson(home)).toMatchObject({
    confirm: "always",
    extensions: { a: { confirm: { "*": "changes", cmd_x: "skip" } } },
  });
  expect(sections[1].items[0].detail.markdown).toContain("RayBridge asks never.");
});
