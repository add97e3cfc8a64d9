import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";

const INSTALLED = join(homedir(), ".config", "raycast", "extensions");

/** Reads `EXTENSION/TOOL [INPUT]`. The extension is the name of an installed one, or the folder of a built one. */
export function parseTool(argument) {
  const [, extension, tool, input = "{}"] = /^([^{]+)\/([^/\s{]+)\s*(\{.*)?$/s.exec(argument) ?? [];
  if (!tool) throw new Error(`--tool takes EXTENSION/TOOL and then the input as JSON, not "${argument}".`);
  const folder = nameIn(extension) ? extension : findInstalled(extension);
  if (!existsSync(join(folder, "tools", `${tool}.js`))) throw new Error(`${folder} has no tool "${tool}".`);
  try {
    return { folder, name: `${nameIn(folder)}/${tool}`, input: JSON.parse(input) };
  } catch (error) {
    throw new Error(`The input for ${tool} is not JSON: ${error.message}`);
  }
}

/** Copies the tools' extensions into a scratch home. */
export function installTools(home, tools) {
  for (const { folder } of tools) cpSync(folder, home.extension(nameIn(folder)), { recursive: true });
}

function findInstalled(name) {
  const folders = existsSync(INSTALLED) ? readdirSync(INSTALLED).map((one) => join(INSTALLED, one)) : [];
  const folder = folders.find((one) => nameIn(one) === name);
  if (!folder) throw new Error(`"${name}" is neither an extension in ${INSTALLED} nor the folder of one.`);
  return folder;
}

function nameIn(folder) {
  const manifest = join(folder, "package.json");
  return existsSync(manifest) ? JSON.parse(readFileSync(manifest, "utf8")).name : undefined;
}
