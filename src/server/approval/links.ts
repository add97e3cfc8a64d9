import { unescape } from "node:querystring";
import { COMMAND_PREFIX, isTool } from "../../core/catalog/extension";
import type { Effect } from "../../core/messages/effect";
import { messageOf } from "../../core/util/errors";
import { clip } from "../../core/util/text";
import type { Target } from "../calls/caller";
import type { CatalogView } from "../clients/client";

const LINKS = /\braycast[\w-]*:\/\/[^\s"'`;&|)]*/gi;
/** Kinds of command that no client can call. */
const OTHER_COMMANDS = ["script-commands", "ai-commands"];

/** The commands that an effect would have Raycast run. Throws if the client could not call one of them itself. */
export function commandsReachedBy(effect: Effect, catalog: CatalogView): Target[] {
  return linksIn(effect).flatMap((link) => {
    const parts = partsOf(link);
    try {
      return commandAt(parts, catalog) ?? [];
    } catch (error) {
      throw new Error(`The link to ${clip(parts.join("/"), 200)} in Raycast was not opened: ${messageOf(error)}`);
    }
  });
}

function linksIn(effect: Effect): string[] {
  if (effect.kind === "open") return /^raycast[\w-]*:/i.test(effect.target) ? [effect.target] : [];
  const line = effect.kind === "program" ? [...effect.command, effect.script].join(" ") : "";
  // Both `open` and AppleScript's `open location`. Other programs take a link for mere text.
  return /\bopen\b/i.test(line) ? (line.match(LINKS) ?? []) : [];
}

/** As lenient as any reader of the link could be, with escapes, doubled slashes and dots resolved. */
function partsOf(link: string): string[] {
  const [path = ""] = link.slice(link.indexOf(":") + 1).split(/[?#]/);
  const parts: string[] = [];
  for (const part of unescape(path).split(/[/\\]/)) {
    if (part === "..") parts.splice(Math.max(1, parts.length - 1));
    else if (part.trim() && part !== ".") parts.push(part.trim());
  }
  return parts;
}

function commandAt([host = "", owner, name, command]: string[], catalog: CatalogView): Target | undefined {
  const kind = host.toLowerCase().replace(/^.*@|:\d*$/g, "");
  if (OTHER_COMMANDS.includes(kind)) throw new Error("No client can run such a command.");
  if (kind !== "extensions" || !owner || !name || !command) return undefined;

  const { extension, entry } = catalog.resolve(name, COMMAND_PREFIX + command);
  if (isTool(entry)) throw new Error("It is not a command.");
  if (owner.toLowerCase() !== extension.owner.toLowerCase())
    throw new Error(`The installed ${name} is not by ${owner}.`);
  return { extension, entry };
}
