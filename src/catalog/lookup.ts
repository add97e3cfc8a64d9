import { suggest } from "../shared/text";
import type { Entry, Extension } from "./extension";

export function findExtension(extensions: Extension[], name: string): Extension {
  const extension = extensions.find((candidate) => candidate.name === name);
  if (extension) return extension;
  throw new Error(
    `Unknown extension "${name}". ${suggest(
      name,
      extensions.map((other) => other.name),
    )}`,
  );
}

export function findEntry(extension: Extension, id: string): Entry {
  const entry = extension.entries.find((candidate) => candidate.id === id);
  if (entry) return entry;
  throw new Error(
    `Unknown tool "${id}" in ${extension.name}. ${suggest(
      id,
      extension.entries.map((other) => other.id),
    )}`,
  );
}
