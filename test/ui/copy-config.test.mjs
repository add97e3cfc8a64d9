import { expect, result, test } from "../support/fixtures.mjs";
import { initialize, rawClient } from "../support/raw-http.mjs";
import { installRayBridge } from "../support/raycast-app.mjs";

test("it shows where a snippet goes with the key masked, and copies what mcp-config prints", async ({ home }) => {
  const raycast = await installRayBridge(home);
  const { sections } = await raycast.run("copy-mcp-config", { steps: [{ item: "Codex" }] });
  const { markdown } = sections[0].items.find(({ id }) => id === "codex").detail;
  expect(markdown.replaceAll("\\", "")).toMatch(
    /server is stopped[^]*~\/\.codex\/config\.toml[^]*```toml[^]*Bearer •+"/,
  );
  expect([sections[0].items.length, markdown.includes(home.key)]).toEqual([9, false]);

  await raycast.run("copy-mcp-config", { steps: [{ item: "Codex", action: "Copy Config" }] });
  expect(raycast.all("copy")).toEqual([{ text: (await home.cli(["mcp-config", "codex"])).stdout, concealed: true }]);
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
