import { expect, refusal, test } from "../support/fixtures.mjs";
import { installRayBridge, menuText } from "../support/raycast-app.mjs";

const one = () => 1;
const token = [{ name: "token", title: "Token", required: true }];
const toolsJson = (home) => JSON.parse(home.read(home.config("tools.json")));
const withHidden = (home, config) =>
  home
    .invent("a", { t: one }, { commands: { x: one } })
    .invent("b", {}, { commands: { y: one } })
    .setTools({ extensions: { a: { enabled: false } }, ...config });

test.for([
  ["Expose, and Ask Before Changes", "changes"],
  ["Expose Anyway", undefined],
])('the menu says what exposing everything means, and offers "%s"', async ([choice, level], { home }) => {
  const raycast = await installRayBridge(withHidden(home));
  const { items } = await raycast.click("Expose Everything", choice);
  expect(menuText(items)).toMatch(/Expose Everything ▸\n +A model could then run programs without asking you/);
  const after = menuText((await raycast.menu()).items);
  expect([/3 tools from 2/.test(after), after.includes("Everything"), toolsJson(home).confirm]).toEqual([
    true,
    false,
    level,
  ]);
});

test("at a safe level that is one click, unless an extension has a lower level of its own", async ({ home }) => {
  const raycast = await installRayBridge(
    withHidden(home, { confirm: "always", extensions: { b: { confirm: "skip" } } }),
  );
  expect(menuText((await raycast.menu()).items)).toMatch(
    /Everything ▸\n +You set a lower level for b, .*\n +Expose Anyway/,
  );
  withHidden(home, { confirm: "always" });
  await raycast.click("Expose Everything");
  expect(toolsJson(home)).toMatchObject({
    confirm: "always",
    extensions: { a: { commands: ["*"] }, b: { commands: ["*"] } },
  });
});

test("Manage Extensions exposes everything, and offers changes while it is needed", async ({ home }) => {
  const raycast = await installRayBridge(withHidden(home));
  const expose = (alerts) => raycast.run("manage-extensions", { alerts, steps: [{ action: "Expose Everything" }] });
  await expose(false);
  expect(toolsJson(home)).toEqual({
    extensions: { a: { enabled: true, commands: ["*"] }, b: { enabled: true, commands: ["*"] } },
  });
  await expose(true);
  await expose(true);
  expect([toolsJson(home).confirm, raycast.all("alert")]).toEqual([
    "changes",
    Array(2).fill(expect.stringContaining("can run programs")),
  ]);
});

test("the top level counts what needs attention, and leads through it until nothing does", async ({ home }) => {
  home.invent("a", { one }, { preferences: token }).invent("b", { one }, { preferences: token });
  home.invent("c", { one, two: one, own: { run: one, preferences: token } });
  const raycast = await installRayBridge(home);
  const text = menuText((await raycast.click("2 Extensions Need Attention", "Set Up One by One")).items);
  expect(text).toMatch(/^c \(3\) ▸[^]*✓ two\n +✓ own ⚠︎ {2}Needs "Token"/m);

  const [{ name, context }] = raycast.all("launch");
  const titles = ({ sections }) => sections[0].items.map(({ title }) => title);
  const fill = [{ action: "Set Preferences" }, { values: { token: "t" }, action: "Save Preferences" }];
  expect(titles(await raycast.run(name, { context, steps: fill }))).toEqual(["b", "Import from Raycast"]);
  const done = await raycast.run(name, { context, steps: [{ action: "Hide from Clients" }] });
  expect(JSON.stringify(done)).toContain("Nothing Needs Attention");
  expect(menuText((await raycast.menu()).items)).not.toContain("Attention");
});

test("lending is offered once a call has failed for it, until it is on", async ({ home }) => {
  const raycast = await installRayBridge(home.invent("a", { think: () => api.AI.ask("?") }));
  const text = async () => menuText((await raycast.tick()).items);
  expect(await text()).not.toMatch(/Lending|⚠︎/);
  await refusal(await home.stdio(), "a/think");
  const { items } = await raycast.click("Turn On Lending");
  expect(menuText(items)).toMatch(/Turn On Lending… {2}A call failed without it: a[^]*a \(1\) ⚠︎/);
  await raycast.run("manage-extensions", { steps: [{ item: "a", action: "Turn On Lending" }] });
  expect(raycast.all("open")).toEqual(["preferences", "preferences"]);
  raycast.preferences.lendApis = true;
  expect(await text()).not.toMatch(/Lending|⚠︎/);
});

test("a long list of extensions has headings by initial", async ({ home }) => {
  for (const name of [..."abcdefghijklmnopq", "hh"]) home.invent(name, { one });
  const { items } = await (await installRayBridge(home)).tick();
  expect(menuText(items).match(/── \w(–\w)? ──/g)).toEqual(["── A–H ──", "── I–P ──", "── Q ──"]);
});
