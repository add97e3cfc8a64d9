import { stringify as toToml } from "smol-toml";
import { isObject, type JsonObject } from "../util/json";
import type { LayoutName } from "../util/product";
import { type App, SERVER_NAME } from "./apps";

export interface Connection {
  url: string;
  /** Absent where the server takes none. */
  key?: string;
  launcher: string;
  /** The registered client that a relay stands for. */
  client?: string;
  /** The user has chosen the server's layout, and no client overrides it. */
  isLayoutChosen: boolean;
  extensionCount: number;
}

/** What to paste: over HTTP where the app speaks it. */
export function snippetFor(app: App, connection: Connection): string {
  const layout = layoutFor(app, connection);
  const headers = connection.key === undefined ? undefined : { Authorization: `Bearer ${connection.key}` };
  const url = layout ? `${connection.url}?layout=${layout}` : connection.url;
  return snippetOf(app, app.http?.(url, headers) ?? relayEntry(app, connection));
}

/** An entry that holds neither a key nor an address, so it is safe to sync, and outlasts a change of either. */
export function relayEntry(app: App, connection: Connection): JsonObject {
  const { launcher, client } = connection;
  const layout = layoutFor(app, connection);
  return app.stdio(launcher, [
    "connect",
    ...(client ? ["--client", client] : []),
    ...(layout ? ["--layout", layout] : []),
  ]);
}

export function snippetOf({ root, format }: App, entry: JsonObject): string {
  const config = { [root]: { [SERVER_NAME]: entry } };
  if (format === "yaml") return yamlLines(config).join("\n");
  return format === "toml" ? toToml(config).trim() : JSON.stringify(config, null, 2);
}

/** Objects as blocks, and all else as JSON, which is YAML too. */
export function yamlLines(object: JsonObject, indent = ""): string[] {
  return Object.entries(object).flatMap(([key, value]) => {
    const head = `${indent}${/^[a-z]\w*$/i.test(key) ? key : JSON.stringify(key)}:`;
    if (isObject(value) && Object.keys(value).length > 0) return [head, ...yamlLines(value, `${indent}  `)];
    return value === undefined ? [] : [`${head} ${JSON.stringify(value)}`];
  });
}

/** Nothing where the server's own layout will do. */
function layoutFor(
  { layout, maxTools = Infinity }: App,
  { isLayoutChosen, extensionCount }: Connection,
): LayoutName | undefined {
  if (isLayoutChosen) return undefined;
  // The limit is shared with the user's other servers.
  if (extensionCount > maxTools / 2) return "search";
  return layout === "grouped" ? undefined : layout;
}
