import { fold, match, type Named } from "../settings/spelling";
import { ALL } from "../settings/tools-config";
import { COMMAND_PREFIX, type Entry, type Extension } from "./extension";
import { findEntry, findExtension } from "./lookup";

export interface Target {
  extension: Extension;
  /** Absent where the extension alone was named. */
  entry?: Entry | typeof ALL;
}

/** Like `findTarget`, but a star in place of the extension names every one. */
export function findTargets(extensions: Extension[], name: string): Target[] {
  if (name === ALL) return extensions.map((extension) => ({ extension }));
  if (name === `${ALL}/${ALL}`) return extensions.map((extension) => ({ extension, entry: ALL }));
  return [findTarget(extensions, name)];
}

/**
 * What `extension`, `extension/tool` or `extension/*` names on a command line. A title is as good as a name, and a
 * command may go without its prefix.
 */
export function findTarget(extensions: Extension[], name: string): Target {
  const slash = name.lastIndexOf("/");
  const isWhole = slash < 0 || extensions.some((one) => one.name === name || one.title === name);
  const extensionName = isWhole ? name : name.slice(0, slash);
  const extension = meant(extensionName, extensions, "name") ?? findExtension(extensions, extensionName);
  if (isWhole) return { extension };

  const id = name.slice(slash + 1);
  if (id === ALL) return { extension, entry: ALL };
  const withId = (wanted: string): Entry | undefined => extension.entries.find((entry) => entry.id === wanted);
  const entry = withId(id) ?? withId(COMMAND_PREFIX + id) ?? meant(id, extension.entries, "id");
  return { extension, entry: entry ?? findEntry(extension, id) };
}

function meant<T extends Named & Record<Key, string>, Key extends string>(
  typed: string,
  choices: T[],
  key: Key,
): T | undefined {
  const { found, isGuess } = match(typed, choices);
  if (!isGuess) return found[0];
  const alike = found.filter(({ name, title }) => [fold(name), fold(title)].includes(fold(typed)));
  if (alike.length < 2) return undefined;
  throw new Error(`"${typed}" could be ${alike.map((one) => one[key]).join(" or ")}. Give one of these names.`);
}
