import { lstatSync } from "node:fs";
import { homedir } from "node:os";
import { isAbsolute } from "node:path";
import type { Entry } from "../../core/catalog/extension";
import type { CommandInput } from "../../core/messages/command";
import { expandHome } from "../../core/settings/paths";
import { clip } from "../../core/util/text";

/** Checks what a schema cannot say about a command's input, and spells out its paths. */
export function completeInput(entry: Entry, input: CommandInput): CommandInput {
  if (!input.handle) requireArguments(entry, input);
  return input.files ? { ...input, files: input.files.map(existingPath) } : input;
}

export function requireArguments(entry: Entry, input: CommandInput): void {
  const missing = entry.arguments.filter(({ name, required }) => required && input.arguments?.[name] === undefined);
  const problems = missing.map(({ name }) => `"arguments.${name}" is required`).join("; ");
  if (problems) throw new Error(`Invalid input for ${entry.id}: ${problems}.`);
}

export function passwordsIn(entry: Entry, input: CommandInput): { name: string; value: unknown }[] {
  const passwords = entry.arguments.filter(({ type }) => type === "password");
  return passwords.map(({ name }) => ({ name, value: input.arguments?.[name] })).filter(({ value }) => value);
}

/** Otherwise a result about something else, such as Finder's real selection, would pass for one about these. */
export function describeUnread(input: CommandInput, read: ("text" | "files")[]): string[] {
  return (["text", "files"] as const)
    .filter((name) => input[name]?.length && !read.includes(name))
    .map((name) => `The command did not read "${name}" in this call, so what it did or shows is not about that.`);
}

/** Finder cannot select what is not there, so commands do not check. */
function existingPath(given: string): string {
  const path = expandHome(homedir(), given);
  const shown = JSON.stringify(clip(given, 300));
  if (!isAbsolute(path)) throw new Error(`"files" takes full paths, and ${shown} is not one. Start it with / or ~/.`);
  if (lstatSync(path, { throwIfNoEntry: false })) return path;
  throw new Error(`${shown} in "files" does not exist on the Mac, so the command did not run.`);
}
