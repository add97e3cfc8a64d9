import { stringify as toToml } from "smol-toml";
import { isObject, type JsonObject } from "../util/json";
import type { Format } from "../util/product";
import { joinPresent } from "../util/text";
import { type App, SERVER_NAME } from "./apps";

export interface Connection {
  url: string;
  /** Absent where the server takes none. */
  key?: string;
  launcher: string;
  /** The registered client that a relay stands for. */
  client?: string;
  format: Format;
  /** How long the server lets a call take. */
  callSeconds: number;
}

/** So that the server's own limit, which explains itself, comes first. */
const MARGIN_SECONDS = 60;

/** What to paste: over HTTP where the app speaks it. */
export function snippetFor(app: App, connection: Connection): string {
  if (!app.http) return snippetOf(app, relayEntry(app, connection));
  const { url, key, format } = connection;
  const headers = key === undefined ? undefined : { Authorization: `Bearer ${key}` };
  const query = joinPresent([format.layout && `layout=${format.layout}`, format.brief && "brief=1"], "&");
  return snippetOf(app, { ...app.http(joinPresent([url, query], "?"), headers), ...timeoutFor(app, connection) });
}

/** An entry that holds neither a key nor an address, so it is safe to sync, and outlasts a change of either. */
export function relayEntry(app: App, connection: Connection): JsonObject {
  const { launcher, client, format } = connection;
  const args = [
    "connect",
    ...(client ? ["--client", client] : []),
    ...(format.layout ? ["--layout", format.layout] : []),
    ...(format.brief ? ["--brief"] : []),
  ];
  return { ...app.stdio(launcher, args), ...timeoutFor(app, connection) };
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

function timeoutFor({ needsTimeout }: App, { callSeconds }: Connection): JsonObject {
  return needsTimeout ? { timeout: Math.ceil(callSeconds) + MARGIN_SECONDS } : {};
}
