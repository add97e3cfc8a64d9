import { COMMAND_PREFIX, type Entry, type Extension } from "./extension";
import { findEntry, findExtension } from "./lookup";

/** What `extension` or `extension/tool` names on a command line. A command may go without its prefix. */
export function findTarget(extensions: Extension[], name: string): { extension: Extension; entry?: Entry } {
  const slash = name.lastIndexOf("/");
  if (slash < 0 || extensions.some((one) => one.name === name)) return { extension: findExtension(extensions, name) };

  const extension = findExtension(extensions, name.slice(0, slash));
  const id = name.slice(slash + 1);
  const has = (wanted: string): boolean => extension.entries.some((entry) => entry.id === wanted);
  return { extension, entry: findEntry(extension, !has(id) && has(COMMAND_PREFIX + id) ? COMMAND_PREFIX + id : id) };
}
