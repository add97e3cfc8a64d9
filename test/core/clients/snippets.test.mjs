import { load as loadYaml } from "js-yaml";
import { parse as parseToml } from "smol-toml";
import { addressesOf } from "../../../src/core/clients/addresses";
import { APPS, PLAIN_JSON } from "../../../src/core/clients/apps";
import { connectionsTo } from "../../../src/core/clients/connection";
import { snippetFor } from "../../../src/core/clients/snippets";
import { resolveBundle, resolvePaths } from "../../../src/core/settings/paths";
import { notePreferences } from "../../../src/core/supervisor/wish";
import { expect, test, toolNames } from "../../support/fixtures.mjs";

const plain = ({ url, headers }) => ({ url, headers });
const typed = (entry, type = "http") => entry.type === type && plain(entry);

/** How each client reads its configuration. */
const READERS = {
  "claude-code": (text) => typed(JSON.parse(text).mcpServers.raycast),
  "claude-desktop": (text) => JSON.parse(text).mcpServers.raycast,
  cursor: (text) => plain(JSON.parse(text).mcpServers.raycast),
  vscode: (text) => typed(JSON.parse(text).mcpServers.raycast),
  codex: (text, { url, http_headers } = parseToml(text).mcp_servers.raycast) => ({ url, headers: http_headers }),
  gemini: (text) => typed(JSON.parse(text).mcpServers.raycast),
  windsurf: (text, { serverUrl, headers } = JSON.parse(text).mcpServers.raycast) => ({ url: serverUrl, headers }),
  zed: (text) => plain(JSON.parse(text).context_servers.raycast),
  opencode: (text) => typed(JSON.parse(text).mcp.raycast, "remote"),
  "lm-studio": (text) => plain(JSON.parse(text).mcpServers.raycast),
  goose: (text, entry = loadYaml(text).extensions.raycast) => typed({ ...entry, url: entry.uri }, "streamable_http"),
  cline: (text) => typed(JSON.parse(text).mcpServers.raycast, "streamableHttp"),
  json: (text) => typed(JSON.parse(text).mcpServers.raycast),
};

test("each client's snippet parses and connects, even with a key that needs quoting", async ({ home }) => {
  await home.invent("a", { one: () => 1 }).start([], { env: { MCP_API_KEY: `"quoted" \\ 'key'` } });
  for (const { id } of [...APPS, PLAIN_JSON]) {
    const entry = READERS[id]((await home.cli(["mcp-config", id])).stdout);
    const client = await (entry.command ? home.stdio(entry) : home.http(entry.url, entry));
    expect([id, await toolNames(client)]).toEqual([id, [id === "claude-code" ? "a__one" : "a"]]);
  }
});

test("mcp-config keeps to the fixed layout that suits the client, unless a flag or the server has another", async ({
  home,
}) => {
  for (let index = 0; index < 51; index++) home.invent(`e${index}`, { one: () => 1 });
  const queryOf = async (...args) => /\/mcp(.*?)"/.exec((await home.cli(["mcp-config", ...args])).stdout)[1];
  expect(await Promise.all(["claude-code", "cursor", "windsurf", "vscode"].map((id) => queryOf(id)))).toEqual([
    "?layout=flat",
    "",
    "?layout=search",
    "",
  ]);
  expect(await queryOf("claude-code", "--brief")).toBe("?layout=flat&brief=1");
  expect(await queryOf("claude-code", "--layout", "auto")).toBe("?layout=auto");
  notePreferences(resolvePaths(home.folder), { layout: "grouped" });
  expect(await queryOf("windsurf")).toBe("");
});

test("a copied entry asks for auto, or only to be brief if the user chose a layout, and outwaits a call", ({
  home,
}) => {
  const paths = resolvePaths(home.folder);
  const copy = (id) =>
    snippetFor(
      APPS.find((app) => app.id === id),
      connectionsTo(paths, resolveBundle(home.folder))[0],
    );
  expect(READERS["claude-desktop"](copy("claude-desktop")).args).toEqual(["connect", "--layout", "auto"]);
  expect(JSON.parse(copy("cline")).mcpServers.raycast).toMatchObject({
    url: "http://127.0.0.1:7292/mcp?layout=auto",
    timeout: 360,
  });
  notePreferences(paths, { layout: "flat", timeoutSeconds: 500 });
  expect(READERS["claude-desktop"](copy("claude-desktop")).args).toEqual(["connect", "--brief"]);
  expect(JSON.parse(copy("zed")).context_servers.raycast).toMatchObject({
    url: "http://127.0.0.1:7292/mcp?brief=1",
    timeout: 560,
  });
});

test.for([
  ["127.0.0.1", [], "http://127.0.0.1:7292/mcp"],
  ["0.0.0.0", [], "http://192.0.2.7:7292/mcp"],
  ["0.0.0.0", ["mac.example.ts.net"], "http://mac.example.ts.net:7292/mcp"],
  ["127.0.0.1", ["tunnel.example"], "https://tunnel.example/mcp"],
  ["127.0.0.1", ["http://tunnel.example:8080/"], "http://tunnel.example:8080/mcp"],
])("bound to %s and allowing %j, the address is %s", ([host, allowedHosts, address]) => {
  expect(addressesOf({ host, port: 7292, allowedHosts }, () => ["169.254.0.9", "192.0.2.7", "mac.local"])[0]).toBe(
    address,
  );
});
