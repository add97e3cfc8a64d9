import { suggest } from "../util/text";
import type { Entry, Extension } from "./extension";

export function findExtension(extensions: Extension[], name: string): Extension {
  const extension = extensions.find((candidate) => candidate.name === name);
  if (extension) return extension;
  const names = extensions.map((other) => other.name);
  throw new Error(`Unknown extension "${name}". ${suggest(name, names)}`);
}

export function findEntry(extension: Extension, id: string): Entry {
  const entry = extension.entries.find((candidate) => candidate.id === id);
  if (entry) return entry;
  const ids = extension.entries.map((other) => other.id);
  throw new Error(`Unknown tool "${id}" in ${extension.name}. ${suggest(id, ids)}`);
}
