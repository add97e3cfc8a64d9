import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { decodeText } from "../settings/encoding";
import { listFiles, listIfPresent } from "../settings/files";
import type { Paths } from "../settings/paths";
import { messageOf } from "../shared/errors";
import { tryParseJson } from "../shared/json";
import { PRODUCT } from "../shared/product";
import { commandSchema } from "./command-schema";
import { COMMAND_PREFIX, type Entry, type Extension } from "./extension";
import { parseCommand, parseExtension, parseTool } from "./manifest";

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
/** The path of an entry's bundle, or an error that says why it has none. */
type FindCode = (name: string) => string;
type ReadEntry = (json: unknown, findCode: FindCode) => Entry;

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
  const { tools, commands, icon, ...manifest } = parseExtension(json);

  const ids = new Set<string>();
  const readAll = (kind: string, items: unknown[], codeFolder: string, read: ReadEntry): Entry[] => {
    const findCode = codeFinder(codeFolder);
    return items.flatMap((item) =>
      attempt(`a ${kind} of ${manifest.name}`, () => {
        const entry = read(item, findCode);
        if (ids.has(entry.id)) throw new Error(`the name "${entry.id}" is used twice.`);
        ids.add(entry.id);
        return [entry];
      }),
    );
  };

  return {
    ...manifest,
    icon: isPlainName(icon) ? join(folder, "assets", icon) : undefined,
    folder,
    modifiedAt: Math.max(statSync(folder).mtimeMs, statSync(file).mtimeMs),
    entries: [
      ...readAll("tool", tools, join(folder, "tools"), readTool),
      ...readAll("command", commands, folder, readCommand),
    ],
  };
}

function readTool(json: unknown, findCode: FindCode): Entry {
  const tool = parseTool(json);
  return { id: tool.name, mode: "tool", arguments: [], file: findCode(tool.name), ...tool };
}

function readCommand(json: unknown, findCode: FindCode): Entry {
  const { arguments: args, ...command } = parseCommand(json);
  return {
    id: COMMAND_PREFIX + command.name,
    instructions: "",
    confirms: false,
    schema: commandSchema(command.mode, args),
    arguments: args.map(({ name }) => name),
    file: findCode(command.name),
    ...command,
  };
}

/** One listing saves a `stat` per entry. It cannot vouch for a link, or for a name in another letter case. */
function codeFinder(folder: string): FindCode {
  let listed: Set<string> | undefined;
  return (name) => {
    if (!isPlainName(name)) throw new Error(`the name "${name}" leads out of its folder.`);
    listed ??= new Set(listFiles(folder));
    const file = `${folder}/${name}.js`;
    if (listed.has(`${name}.js`) || statSync(file, { throwIfNoEntry: false })?.isFile()) return file;
    throw new Error(`${file} is missing.`);
  };
}

function isPlainName(name: string): boolean {
  return /^[^/\\\0]+$/.test(name);
}

// Not localeCompare: loading its tables costs the server several megabytes for good.
function byTitle(a: Extension, b: Extension): number {
  return `${a.title}\0${a.name}`.toLowerCase() < `${b.title}\0${b.name}`.toLowerCase() ? -1 : 1;
}
