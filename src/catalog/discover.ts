import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import type * as z from "zod";
import { decodeText } from "../settings/encoding";
import { listIfPresent } from "../settings/files";
import type { Paths } from "../settings/paths";
import { messageOf } from "../shared/errors";
import { tryParseJson } from "../shared/json";
import { PRODUCT } from "../shared/product";
import { commandSchema } from "./command-schema";
import { COMMAND_PREFIX, type Entry, type Extension } from "./extension";
import { commandManifest, extensionManifest, toolManifest } from "./manifest";

export interface Discovery {
  /** By title. */
  extensions: Extension[];
  /** Every folder that was looked at, usable or not. */
  folders: string[];
  /** What was skipped, and why. */
  problems: string[];
}

export function discoverExtensions(paths: Paths): Discovery {
  const problems: string[] = [];
  const attempt = <T>(what: string, read: () => T[]): T[] => {
    try {
      return read();
    } catch (error) {
      problems.push(`Skipped ${what}: ${messageOf(error)}`);
      return [];
    }
  };

  const folders = paths.extensionRoots.flatMap((root) => attempt(root, () => extensionFolders(root)));
  const found = folders.flatMap((folder) => attempt(folder, () => [readExtension(folder, attempt)]));
  const oldestFirst = found.filter(({ name }) => name !== PRODUCT.name).sort((a, b) => a.modifiedAt - b.modifiedAt);
  const newest = new Map(oldestFirst.map((extension) => [extension.name, extension]));
  return { extensions: [...newest.values()].sort(byTitle), folders, problems };
}

export function noExtensionsHint(paths: Paths): string {
  return `No Raycast extensions were found in ${paths.extensionRoots[0]}. Install Raycast, then an extension from its Store.`;
}

type Attempt = (what: string, read: () => Entry[]) => Entry[];

function extensionFolders(root: string): string[] {
  return listIfPresent(root)
    .filter((name) => !name.startsWith(".") && name !== "node_modules")
    .map((name) => join(root, name))
    .filter((folder) => statSync(folder, { throwIfNoEntry: false })?.isDirectory());
}

function readExtension(folder: string, attempt: Attempt): Extension {
  const file = join(folder, "package.json");
  const json = tryParseJson(decodeText(readFileSync(file)).text);
  if (json === undefined) throw new Error("its package.json is not valid JSON.");
  const manifest = parse(extensionManifest, json);

  const ids = new Set<string>();
  const readAll = (kind: string, items: unknown[], read: (folder: string, json: unknown) => Entry): Entry[] =>
    items.flatMap((item) => attempt(`a ${kind} of ${manifest.name}`, () => [checkEntry(read(folder, item), ids)]));

  return {
    name: manifest.name,
    title: manifest.title || manifest.name,
    description: manifest.description,
    owner: manifest.owner || manifest.author,
    icon: isPlainName(manifest.icon) ? join(folder, "assets", manifest.icon) : undefined,
    folder,
    modifiedAt: Math.max(statSync(folder).mtimeMs, statSync(file).mtimeMs),
    instructions: manifest.ai.instructions,
    preferences: manifest.preferences,
    entries: [
      ...readAll("tool", manifest.tools ?? [], readTool),
      ...readAll("command", manifest.commands, readCommand),
    ],
  };
}

function readTool(folder: string, json: unknown): Entry {
  const { input, confirmation, ...tool } = parse(toolManifest, json);
  return {
    ...tool,
    id: tool.name,
    mode: "tool",
    title: tool.title || tool.name,
    confirms: confirmation,
    schema: input,
    arguments: [],
    file: join(folder, "tools", `${tool.name}.js`),
  };
}

function readCommand(folder: string, json: unknown): Entry {
  const { arguments: args, ...command } = parse(commandManifest, json);
  return {
    ...command,
    id: COMMAND_PREFIX + command.name,
    title: command.title || command.name,
    instructions: "",
    confirms: false,
    schema: commandSchema(command.mode, args),
    arguments: args.map(({ name }) => name),
    file: join(folder, `${command.name}.js`),
  };
}

function checkEntry(entry: Entry, ids: Set<string>): Entry {
  if (!isPlainName(entry.name)) throw new Error(`the name "${entry.name}" leads out of its folder.`);
  if (ids.has(entry.id)) throw new Error(`the name "${entry.id}" is used twice.`);
  if (!statSync(entry.file, { throwIfNoEntry: false })?.isFile()) throw new Error(`${entry.file} is missing.`);
  ids.add(entry.id);
  return entry;
}

function parse<T>(schema: z.ZodType<T>, json: unknown): T {
  // zod's generated parsers take longer to build than these few manifests take to read.
  const { data, error } = schema.safeParse(json, { jitless: true });
  if (error) throw new Error(`its manifest has no valid "${error.issues[0]?.path.join(".") || "name"}".`);
  return data;
}

function isPlainName(name: string): boolean {
  return /^[^/\\\0]+$/.test(name);
}

// Not localeCompare: loading its tables costs the server several megabytes for good.
function byTitle(a: Extension, b: Extension): number {
  return `${a.title}\0${a.name}`.toLowerCase() < `${b.title}\0${b.name}`.toLowerCase() ? -1 : 1;
}
