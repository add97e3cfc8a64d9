import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { basename, join, resolve } from "node:path";

export const INSTALLED = join(homedir(), ".config", "raycast", "extensions");

/** Reads `EXTENSION/TOOL [INPUT]`, for one of the built extensions in `root`. */
export function parseTool(argument, root) {
  const [, extension, tool, input = "{}"] = /^([^/{]+)\/([^/\s{]+)\s*(\{.*)?$/s.exec(argument) ?? [];
  if (!tool) throw new Error(`--tool takes EXTENSION/TOOL and then the input as JSON, not "${argument}".`);
  const folder = extensionsIn(root).find((one) => JSON.parse(readFileSync(manifestOf(one))).name === extension);
  if (!folder) throw new Error(`There is no extension "${extension}" in ${root}.`);
  if (!existsSync(join(folder, "tools", `${tool}.js`))) throw new Error(`${extension} has no tool "${tool}".`);
  try {
    return { name: `${extension}/${tool}`, input: JSON.parse(input) };
  } catch (error) {
    throw new Error(`The input for ${tool} is not JSON: ${error.message}`);
  }
}

/** Gives their number. Links would not do: behind one, the original no longer loads a tool afresh for each call. */
export function copyExtensions(home, root) {
  const options = { recursive: true, dereference: true, filter: (file) => !file.endsWith(".js.map") };
  const folders = extensionsIn(root);
  for (const folder of folders) cpSync(folder, home.extension(basename(folder)), options);
  return folders.length;
}

function extensionsIn(root) {
  const folders = existsSync(root) ? readdirSync(root).map((name) => resolve(root, name)) : [];
  return folders.filter((folder) => existsSync(manifestOf(folder)));
}

function manifestOf(folder) {
  return join(folder, "package.json");
}
