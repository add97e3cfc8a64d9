import { stringify as toToml } from "smol-toml";
import type { JsonObject } from "../util/json";
import type { LayoutName } from "../util/product";

export interface Client {
  id: string;
  title: string;
  /** Where the snippet goes. */
  place: string;
  format: "json" | "toml";
  root: string;
  /** Absent where the client speaks stdio only. */
  http?(url: string, headers: JsonObject | undefined): JsonObject;
  /** The layout that suits it while its limit on tools allows. */
  layout: LayoutName;
  maxTools?: number;
}

const JSON_CLIENT = { format: "json", root: "mcpServers", layout: "grouped" } as const;
const typed: Client["http"] = (url, headers) => ({ type: "http", url, headers });
const plain: Client["http"] = (url, headers) => ({ url, headers });

export const CLIENTS: Client[] = [
  // It has no limit on tools, but cuts long descriptions.
  {
    ...JSON_CLIENT,
    id: "claude-code",
    title: "Claude Code",
    place: "~/.claude.json, or a project's .mcp.json",
    http: typed,
    layout: "flat",
  },
  {
    ...JSON_CLIENT,
    id: "claude-desktop",
    title: "Claude Desktop",
    place: "~/Library/Application Support/Claude/claude_desktop_config.json",
  },
  { ...JSON_CLIENT, id: "cursor", title: "Cursor", place: "~/.cursor/mcp.json", http: plain, maxTools: 40 },
  {
    ...JSON_CLIENT,
    id: "vscode",
    title: "VS Code",
    place: ".vscode/mcp.json (or .mcp.json, under mcpServers)",
    root: "servers",
    http: typed,
    maxTools: 128,
  },
  {
    id: "codex",
    title: "Codex",
    place: "~/.codex/config.toml",
    format: "toml",
    root: "mcp_servers",
    layout: "grouped",
    http: (url, headers) => ({ url, http_headers: headers }),
  },
  {
    ...JSON_CLIENT,
    id: "gemini",
    title: "Gemini CLI",
    place: "~/.gemini/settings.json",
    http: (httpUrl, headers) => ({ httpUrl, headers }),
  },
  {
    ...JSON_CLIENT,
    id: "windsurf",
    title: "Windsurf",
    place: "~/.codeium/windsurf/mcp_config.json (newer: ~/.config/devin/mcp_config.json)",
    http: (serverUrl, headers) => ({ serverUrl, headers }),
    maxTools: 100,
  },
  {
    ...JSON_CLIENT,
    id: "zed",
    title: "Zed",
    place: "~/.config/zed/settings.json",
    root: "context_servers",
    http: plain,
  },
  {
    ...JSON_CLIENT,
    id: "json",
    title: "Plain JSON",
    place: "the configuration of any client that speaks Streamable HTTP",
    http: typed,
  },
];

export interface Connection {
  url: string;
  /** Absent where the server takes none. */
  key?: string;
  launcher: string;
  /** The user has chosen the server's layout, and no client overrides it. */
  isLayoutChosen: boolean;
  extensionCount: number;
}

export function snippetFor(client: Client, connection: Connection): string {
  const layout = layoutFor(client, connection);
  const headers = connection.key === undefined ? undefined : { Authorization: `Bearer ${connection.key}` };
  const entry = client.http?.(layout ? `${connection.url}?layout=${layout}` : connection.url, headers) ?? {
    command: connection.launcher,
    args: layout ? ["connect", "--layout", layout] : ["connect"],
  };
  const config = { [client.root]: { raycast: entry } };
  return client.format === "toml" ? toToml(config).trim() : JSON.stringify(config, null, 2);
}

/** Nothing where the server's own layout will do. */
function layoutFor(
  { layout, maxTools = Infinity }: Client,
  { isLayoutChosen, extensionCount }: Connection,
): LayoutName | undefined {
  if (isLayoutChosen) return undefined;
  // The limit is shared with the user's other servers.
  if (extensionCount > maxTools / 2) return "search";
  return layout === "grouped" ? undefined : layout;
}
