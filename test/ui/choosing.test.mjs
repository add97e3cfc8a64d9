import { expect, test, toolNames } from "../support/fixtures.mjs";
import { installRayBridge, menuText } from "../support/raycast-app.mjs";

const one = () => 1;
const commands = { x: one, y: one };
const settings = (home) => JSON.parse(home.read(home.config("tools.json"))).extensions;
const exposed = async (home, ...args) => JSON.parse((await home.cli([...args, "--json"])).stdout)[0].exposed;

test("enable 'EXTENSION/*' turns on all that it has, and what an update adds", async ({ home }) => {
  home.invent("a", { t: one, u: one }, { commands }).setTools({ extensions: { a: { enabled: false, tools: ["t"] } } });
  expect(await exposed(home, "enable", "a/*")).toEqual(["t", "u", "cmd_x", "cmd_y"]);
  home.invent("a", { t: one, u: one }, { commands: { ...commands, z: one } });
  expect(await exposed(home, "disable", "a/t")).toEqual(["u", "cmd_x", "cmd_y", "cmd_z"]);
  expect(settings(home).a.commands).toEqual(["*"]);
  expect(await exposed(home, "disable", "a/y")).toEqual(["u", "cmd_x", "cmd_z"]);
  expect(await exposed(home, "disable", "a/*")).toEqual([]);
});

test("one click turns on all commands, also of an extension that has nothing else", async ({ home }) => {
  home.invent("only", {}, { commands }).invent("both", { t: one }, { commands });
  const raycast = await installRayBridge(home.setTools({ extensions: { both: { enabled: false } } }));
  await raycast.click("With Commands Only (1 off)", "only", "Expose to Clients");
  await raycast.click("both (off)", "Expose All Commands");
  expect(menuText((await raycast.menu()).items)).toMatch(/both \(2\)[^]*○ t\n[^]*only \(2\)[^]*✓ Expose All Commands/);
  expect(settings(home).only).toEqual({ enabled: true, commands: ["*"] });
});

test("Manage Extensions puts what needs attention first, and exposes in one action", async ({ home }) => {
  const preferences = [{ name: "token", required: true }];
  home.invent("a", {}, { commands }).invent("b", { t: one }, { commands }).invent("c", { t: one }, { preferences });
  const steps = [
    { item: "a", action: "Expose to Clients" },
    { item: "b", action: "Expose All Commands" },
  ];
  const { sections } = await (await installRayBridge(home)).run("manage-extensions", { steps });
  expect(sections[0].items.map(({ title }) => title)).toEqual(["c", "b", "a", "Import from Raycast"]);
  expect([settings(home).a.commands, settings(home).b.commands]).toEqual([["*"], ["*"]]);
});

test("a first run leads on: start, import, connect; a client's first visit ends that", async ({ home }) => {
  const raycast = await installRayBridge(home.install("notes"));
  const stepsIn = ({ items }) => items.find(({ title }) => title === "Next Steps")?.items.map(({ title }) => title);
  const all = ["Start the Server", "Import from Raycast…", "Connect a Client…"];
  expect(stepsIn(await raycast.click(all[0]))).toEqual(all);
  expect(stepsIn(await raycast.click(all[1]))).toEqual(all.slice(1));
  home.setPreferences({});
  expect(stepsIn(await raycast.click(all[2]))).toEqual(all.slice(2));
  expect(raycast.all("launch").slice(-2)).toMatchObject([
    { context: { screen: "import" } },
    { name: "copy-mcp-config" },
  ]);
  await toolNames(await home.http((await home.status()).url));
  expect(stepsIn(await raycast.menu())).toBe(undefined);
});
