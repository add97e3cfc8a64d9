import type { JsonObject } from "../util/json";
import type { FixedLayout } from "../util/product";

/** The name under which clients know the server. */
export const SERVER_NAME = "raycast";

/** An MCP client program, and how it is told of a server. */
export interface App {
  id: string;
  title: string;
  aliases?: string[];
  /** Where its configuration may be, best first. */
  places: Place[];
  format: "json" | "toml" | "yaml";
  /** The key under which its servers are listed. */
  root: string;
  /** The key within that under which its newer versions list them. They read both. */
  nestedRoot?: string;
  /** Absent where it speaks stdio only. */
  http?(url: string, headers: JsonObject | undefined): JsonObject;
  stdio(command: string, args: string[]): JsonObject;
  /** For an entry without `auto`: the layout that suits it better than the server's, while its limit on tools allows. */
  layout?: FixedLayout;
  maxTools?: number;
  /** It gives up on a call after a minute, unless its entry has a `timeout`, in seconds. */
  needsTimeout?: boolean;
  /** What it takes for a change to count. `quit` is for an app that overwrites its file while it runs. */
  reload: "quit" | "restart" | "none" | "unknown";
  /** The environment variable that moves its configuration. */
  movedBy?: string;
}

export interface Place {
  /** From the home folder, as are the signs. */
  file: string;
  /** What shows that the app is on this Mac and reads this file. By default, the file's folder. */
  signs?: string[];
  root?: string;
}

const SUPPORT = "Library/Application Support";

const typed =
  (type: string): App["http"] =>
  (url, headers) => ({ type, url, headers });
const typedStdio: App["stdio"] = (command, args) => ({ type: "stdio", command, args });

const USUAL: Omit<App, "id" | "title" | "places"> = {
  format: "json",
  root: "mcpServers",
  http: (url, headers) => ({ url, headers }),
  stdio: (command, args) => ({ command, args }),
  reload: "unknown",
};

export const APPS: App[] = [
  {
    ...USUAL,
    id: "claude-code",
    title: "Claude Code",
    places: [{ file: ".claude.json", signs: [".claude.json"] }],
    http: typed("http"),
    stdio: typedStdio,
    // It has no limit on tools, but cuts long descriptions.
    layout: "flat",
    reload: "restart",
    movedBy: "CLAUDE_CONFIG_DIR",
  },
  {
    ...USUAL,
    id: "claude-desktop",
    title: "Claude Desktop",
    places: [{ file: `${SUPPORT}/Claude/claude_desktop_config.json` }],
    // An entry with a URL makes it erase all its servers.
    http: undefined,
    reload: "quit",
  },
  { ...USUAL, id: "cursor", title: "Cursor", places: [{ file: ".cursor/mcp.json" }] },
  {
    ...USUAL,
    id: "vscode",
    title: "VS Code",
    places: [
      { file: ".copilot/mcp-config.json", signs: [`${SUPPORT}/Code`] },
      { file: `${SUPPORT}/Code/User/mcp.json`, signs: [], root: "servers" },
    ],
    http: typed("http"),
    stdio: typedStdio,
    maxTools: 128,
    movedBy: "COPILOT_HOME",
  },
  {
    ...USUAL,
    id: "codex",
    title: "Codex",
    places: [{ file: ".codex/config.toml" }],
    format: "toml",
    root: "mcp_servers",
    http: (url, headers) => ({ url, http_headers: headers }),
    reload: "restart",
    movedBy: "CODEX_HOME",
  },
  {
    ...USUAL,
    id: "gemini",
    title: "Gemini CLI",
    places: [{ file: ".gemini/settings.json" }],
    http: typed("http"),
    reload: "restart",
    movedBy: "GEMINI_CLI_HOME",
  },
  {
    ...USUAL,
    id: "windsurf",
    title: "Windsurf (Devin)",
    aliases: ["devin"],
    places: [{ file: ".config/devin/mcp_config.json" }, { file: ".codeium/windsurf/mcp_config.json" }],
    http: (serverUrl, headers) => ({ serverUrl, headers }),
    maxTools: 100,
  },
  {
    ...USUAL,
    id: "zed",
    title: "Zed",
    places: [{ file: ".config/zed/settings.json" }],
    root: "context_servers",
    needsTimeout: true,
  },
  {
    ...USUAL,
    id: "opencode",
    title: "opencode",
    places: [{ file: ".config/opencode/opencode.json" }, { file: ".config/opencode/opencode.jsonc" }],
    root: "mcp",
    nestedRoot: "servers",
    http: (url, headers) => ({ type: "remote", url, headers, oauth: false }),
    stdio: (command, args) => ({ type: "local", command: [command, ...args] }),
  },
  {
    ...USUAL,
    id: "lm-studio",
    title: "LM Studio",
    places: [{ file: ".lmstudio/mcp.json" }, { file: ".cache/lm-studio/mcp.json" }],
  },
  {
    ...USUAL,
    id: "goose",
    title: "Goose",
    places: [{ file: ".config/goose/config.yaml" }],
    format: "yaml",
    root: "extensions",
    http: (uri, headers) => ({ name: SERVER_NAME, enabled: true, type: "streamable_http", uri, headers }),
    stdio: (cmd, args) => ({ name: SERVER_NAME, enabled: true, type: "stdio", cmd, args }),
    reload: "restart",
  },
  {
    ...USUAL,
    id: "cline",
    title: "Cline",
    places: [{ file: ".cline/data/settings/cline_mcp_settings.json", signs: [".cline"] }],
    http: typed("streamableHttp"),
    stdio: typedStdio,
    needsTimeout: true,
    reload: "none",
  },
];

/** For any other client. It can be copied, and has no file to edit. */
export const PLAIN_JSON: App = { ...USUAL, id: "json", title: "Plain JSON", places: [], http: typed("http") };
