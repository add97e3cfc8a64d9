import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { decodeText } from "../settings/encoding";
import { listFiles } from "../system/files";
import { messageOf } from "../util/errors";
import { tryParseJson } from "../util/json";
import { commandSchema } from "./command-schema";
import { COMMAND_PREFIX, type Entry, type Extension } from "./extension";
import { parseCommand, parseExtension, parseTool } from "./manifest";

/** The path of an entry's bundle, or an error that says why it has none. */
type FindCode = (name: string) => string;
type ReadEntry = (json: unknown, findCode: FindCode) => Entry;

/** Nothing, if the folder holds no usable extension. A flawed tool or command costs only itself. */
export function readExtension(folder: string, problems: string[] = []): Extension | undefined {
  return attempt(folder, problems, () => [readFolder(folder, problems)])[0];
}

/** What `read` gives, or nothing and a note of why. */
export function attempt<T>(what: string, problems: string[], read: () => T[]): T[] {
  try {
    return read();
  } catch (error) {
    problems.push(`Skipped ${what}: ${messageOf(error)}`);
    return [];
  }
}

function readFolder(folder: string, problems: string[]): Extension {
  const file = join(folder, "package.json");
  const json = tryParseJson(decodeText(readFileSync(file)).text);
  if (json === undefined) throw new Error("its package.json is not valid JSON.");
  const { tools, commands, icon, ...manifest } = parseExtension(json);

  const ids = new Set<string>();
  const readAll = (kind: string, items: unknown[], codeFolder: string, read: ReadEntry): Entry[] => {
    const findCode = codeFinder(codeFolder);
    return items.flatMap((item) =>
      attempt(`a ${kind} of ${manifest.name}`, problems, () => {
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
    arguments: args,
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
