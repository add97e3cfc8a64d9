import { load as loadYaml } from "js-yaml";
import { parse as parseToml } from "smol-toml";
import { addressesOf } from "../../../src/core/clients/addresses";
import { APPS, PLAIN_JSON } from "../../../src/core/clients/apps";
import { snippetFor } from "../../../src/core/clients/snippets";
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

test("the layout suits the client, unless the user has chosen one", () => {
  const layoutOf = (id, connection) => {
    const snippet = snippetFor(
      APPS.find((app) => app.id === id),
      { url: "http://127.0.0.1/mcp", ...connection },
    );
    return /layout=(\w+)/.exec(snippet)?.[1];
  };
  expect(["claude-code", "cursor", "windsurf", "vscode"].map((id) => layoutOf(id, { extensionCount: 60 }))).toEqual([
    "flat",
    undefined,
    "search",
    undefined,
  ]);
  expect(layoutOf("windsurf", { extensionCount: 60, isLayoutChosen: true })).toBe(undefined);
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
