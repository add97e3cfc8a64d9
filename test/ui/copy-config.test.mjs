import { expect, result, test, toolNames } from "../support/fixtures.mjs";
import { initialize, rawClient } from "../support/raw-http.mjs";
import { installRayBridge, menuText } from "../support/raycast-app.mjs";

const clientsOf = async (home) => JSON.parse((await home.cli(["clients", "--json"])).stdout).clients;

test("it shows where a snippet goes with the key masked, and copies what mcp-config prints", async ({ home }) => {
  const raycast = await installRayBridge(home);
  const { sections } = await raycast.run("copy-mcp-config", { steps: [{ item: "Codex" }] });
  const { markdown } = sections[0].items.find(({ id }) => id === "codex").detail;
  expect(markdown.replaceAll("\\", "")).toMatch(
    /server is stopped[^]*~\/\.codex\/config\.toml[^]*```toml[^]*Bearer •+"/,
  );
  expect([sections[0].items.length, markdown.includes(home.key)]).toEqual([13, false]);

  await raycast.run("copy-mcp-config", { steps: [{ item: "Codex", action: "Copy Config" }] });
  expect(raycast.all("copy")).toEqual([
    { text: (await home.cli(["mcp-config", "codex", "--layout", "auto"])).stdout, concealed: true },
  ]);
});

test("regenerating the key locks the old one out, of a foreground server too", async ({ home }) => {
  const raycast = await installRayBridge(home.invent("a", { one: () => 1 }));
  await raycast.run("toggle-server");
  const urls = [(await home.status()).url, (await home.serveHttp()).url];
  const oldKey = home.key;
  await raycast.run("copy-mcp-config", { steps: [{ action: "Regenerate Key" }] });
  for (const url of urls) {
    expect((await rawClient(url, oldKey).send(initialize())).status).toBe(401);
    expect(await result(await home.http(url), "a/one")).toBe(1);
  }
});

test("clients on this Mac come first, and Connect asks before it replaces another server", async ({ home }) => {
  const [file, original] = [
    home.path(".cursor", "mcp.json"),
    '{ "mcpServers": { "raycast": { "command": "other" } } }',
  ];
  home.write(file, original);
  const raycast = await installRayBridge(home);
  const press = (action, options) =>
    raycast.run("copy-mcp-config", { steps: [{ item: "cursor", action }], ...options });

  const { sections } = await press("Connect", { alerts: false });
  expect(sections[0]).toMatchObject({ title: "On This Mac", items: [{ id: "cursor" }] });
  expect(home.read(file)).toBe(original);
  await press("Connect");
  expect(JSON.parse(home.read(file)).mcpServers.raycast.args).toEqual([
    "connect",
    "--client",
    "cursor",
    "--layout",
    "auto",
  ]);
  expect(await clientsOf(home)).toMatchObject([{ name: "cursor", confirm: "changes" }]);
  await press("Disconnect");
  expect(home.read(file)).toBe(original);
});

test("the menu connects and disconnects within the click", async ({ home }) => {
  const [file, original] = [home.path(".codex", "config.toml"), 'model = "o"\n'];
  home.write(file, original);
  const raycast = await installRayBridge(home);
  await raycast.click("Copy MCP Config", "Codex", "Connect");
  expect(home.read(file)).toContain("[mcp_servers.raycast]");
  expect(await clientsOf(home)).toMatchObject([{ name: "codex", confirm: "changes" }]);
  const { items } = await raycast.click("Copy MCP Config", "Codex", "Disconnect");
  expect(menuText(items)).toMatch(/On This Mac ──\n +✓ Codex ▸\n +Disconnect/);
  expect([home.read(file), raycast.all("hud").at(-1)]).toEqual([original, expect.stringMatching(/Restart Codex/)]);
});

test("a copied entry asks for auto, and a script that names no layout keeps its tools", async ({ home }) => {
  const raycast = await installRayBridge(home.invent("a", { one: () => 1 }));
  await raycast.run("toggle-server");
  await raycast.click("Copy MCP Config", "Cursor");
  const { url } = await home.status();
  expect(JSON.parse(raycast.all("copy")[0].text).mcpServers.raycast.url).toBe(`${url}?layout=auto`);
  expect(await toolNames(await home.http(url))).toEqual(["a"]);
});

test("Next Steps offers auto to older entries, which keep their client, until the user declines", async ({ home }) => {
  home.invent("a", { one: () => 1 });
  for (const app of ["cursor", "codex"]) await home.cli(["install", app, "--layout", "flat", "--only", "a"]);
  const [before] = await clientsOf(home);
  const raycast = await installRayBridge(home);
  const { items } = await raycast.click("Shorten", "Change for Cursor");
  expect(menuText(items)).toMatch(/Next Steps[^]*Tool names may change/);
  expect(home.read(home.path(".cursor", "mcp.json"))).toMatch(/"--layout",\s*"auto"/);
  expect((await clientsOf(home))[0]).toEqual(before);

  expect(menuText((await raycast.click("Shorten", "No, Thanks")).items).match(/Change for \w+/g)).toEqual([
    "Change for Codex",
  ]);
  expect(menuText((await raycast.tick()).items)).not.toContain("Shorten");
});
