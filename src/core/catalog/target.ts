import { ALL } from "../settings/tools-config";
import { COMMAND_PREFIX, type Entry, type Extension } from "./extension";
import { findEntry, findExtension } from "./lookup";

export interface Target {
  extension: Extension;
  /** Absent where the extension alone was named. */
  entry?: Entry | typeof ALL;
}

/** What `extension`, `extension/tool` or `extension/*` names on a command line. A command may go without its prefix. */
export function findTarget(extensions: Extension[], name: string): Target {
  const slash = name.lastIndexOf("/");
  if (slash < 0 || extensions.some((one) => one.name === name)) return { extension: findExtension(extensions, name) };

  const extension = findExtension(extensions, name.slice(0, slash));
  const id = name.slice(slash + 1);
  if (id === ALL) return { extension, entry: ALL };
  const has = (wanted: string): boolean => extension.entries.some((entry) => entry.id === wanted);
  return { extension, entry: findEntry(extension, !has(id) && has(COMMAND_PREFIX + id) ? COMMAND_PREFIX + id : id) };
}
