import { existsSync } from "node:fs";
import { addressesOf } from "../../core/clients/addresses";
import { type ClientRecord, readRecord, readRecords } from "../../core/clients/records";
import { KEY_PREFIX } from "../../core/clients/registry";
import type { Paths } from "../../core/settings/paths";
import { apiKeyOf, optionsOf, readWish } from "../../core/supervisor/wish";
import { isLoopback } from "../../core/system/network";
import { isObject, type JsonObject } from "../../core/util/json";
import { sha256 } from "../../core/util/names";
import { type Format, LAYOUT_NAMES } from "../../core/util/product";
import { valueAt } from "./formats/format";

/** An entry that leads to RayBridge, whether it was installed or pasted. */
export interface OwnEntry {
  isRelay: boolean;
  /** The registered client that it stands for. */
  client?: ClientRecord;
  format: Format;
  /** Why it no longer works. Never a key or an address. */
  flaw?: string;
  /** What the user has added to it, such as a timeout or the app's own approvals. */
  additions: JsonObject;
}

const URL_KEYS = ["url", "httpUrl", "serverUrl", "uri"];
const HEADER_KEYS = ["headers", "http_headers"];
const COMMAND_KEYS = ["command", "cmd", "args"];
const TRANSPORT_KEYS = [...URL_KEYS, ...HEADER_KEYS, ...COMMAND_KEYS, "type", "oauth"];

/** Nothing, if the entry is someone else's. */
export function recognize(paths: Paths, entry: unknown): OwnEntry | undefined {
  if (!isObject(entry)) return undefined;
  const found = asRelay(paths, entry) ?? asHttp(paths, entry);
  const additions = Object.entries(entry).filter(([key]) => !TRANSPORT_KEYS.includes(key));
  return found && { ...found, additions: Object.fromEntries(additions) };
}

/** The app's own switch, which is the user's to turn. */
export function isSwitchedOff({ additions }: OwnEntry): boolean {
  return additions.enabled === false || additions.disabled === true;
}

function asRelay(paths: Paths, entry: JsonObject): Omit<OwnEntry, "additions"> | undefined {
  const [command = "", ...args] = COMMAND_KEYS.flatMap((key) => entry[key] ?? []).flatMap((word) =>
    String(word).split(/(?<=^--(?:client|layout))=/),
  );
  if (!/(^|\/)raybridge$/.test(command) || args[0] !== "connect") return undefined;
  const valueOf = (flag: string): string | undefined =>
    args.includes(flag) ? args[args.indexOf(flag) + 1] : undefined;
  const found = { isRelay: true, format: formatOf(valueOf("--layout"), args.includes("--brief")) };
  const name = valueOf("--client");
  const client = name === undefined ? undefined : readRecord(paths, name);
  if (name !== undefined && !client) return { ...found, flaw: "its client was removed, or its record is damaged" };
  const isMissing = command.startsWith("/") && !existsSync(command);
  return { ...found, client, flaw: isMissing ? "the program that it starts is missing" : undefined };
}

function asHttp(paths: Paths, entry: JsonObject): Omit<OwnEntry, "additions"> | undefined {
  const [address = ""] = URL_KEYS.flatMap((key) => entry[key] ?? []);
  const [url = "", search] = String(address).split(/\/?(?:\?|$)/);
  if (!url.endsWith("/mcp")) return undefined;
  const [header = ""] = HEADER_KEYS.flatMap((key) => valueAt(entry, [key, "Authorization"]) ?? []);
  const key = String(header).replace(/^Bearer /, "");

  const wish = readWish(paths);
  const options = optionsOf(wish);
  const client = readRecords(paths).clients.find(({ keyHash }) => keyHash === sha256(key));
  const hasOurKey = !!client || key === apiKeyOf(paths, wish);
  const hasOurAddress = addressesOf(options).includes(url.replace("//localhost:", "//127.0.0.1:"));
  // Both its key and its port may have changed since it was pasted.
  const looksOurs = isLoopback(url) && new RegExp(`^(${KEY_PREFIX})?[\\da-f]{64}$`).test(key);
  if (!hasOurKey && !hasOurAddress && !looksOurs) return undefined;

  const query = new URLSearchParams(search);
  const found = { isRelay: false, client, format: formatOf(query.get("layout"), query.get("brief") === "1") };
  if (!hasOurAddress) return { ...found, flaw: "its address is no longer the server's" };
  // An app may take the key from the environment, where there is no telling.
  const isWrong = !hasOurKey && /^\w+$/.test(key) && (key.startsWith(KEY_PREFIX) || !options.noAuth);
  return { ...found, flaw: isWrong ? "its key is no longer valid" : undefined };
}

function formatOf(layout: unknown, isBrief: boolean): Format {
  return { layout: LAYOUT_NAMES.find((name) => name === layout), brief: isBrief || undefined };
}
