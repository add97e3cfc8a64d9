import { constants, existsSync, lstatSync } from "node:fs";
import type { Effect } from "../../core/messages/effect";
import { gate } from "./gate";
import { destinationOf, entryOf, isIn, isOwn, pathIn } from "./places";

export type FileChange = Extract<Effect, { kind: "file" }>;
/** What a function of `node:fs` would change with these arguments, if anything that is not the extension's own. */
export type Judge = (args: unknown[]) => FileChange | undefined;

const WRITING_FLAGS = constants.O_WRONLY | constants.O_RDWR | constants.O_CREAT | constants.O_TRUNC;

export const writeTo = (file: unknown): FileChange | undefined => change("write", file, destinationOf);
export const trashing = (file: string): FileChange | undefined => change("trash", file, entryOf);

export const JUDGES: [methods: string[], judge: Judge][] = [
  [["appendFile", "chmod", "chown", "truncate", "utimes", "writeFile"], ([file]) => writeTo(file)],
  [["copyFile", "cp"], ([, copy]) => writeTo(copy)],
  [["open"], ([file, flags]) => (opensToWrite(flags) ? writeTo(file) : undefined)],
  [["lchmod", "lchown", "lutimes"], ([link]) => change("write", link, entryOf)],
  [["symlink"], ([, link]) => change("write", link, entryOf)],
  // Through a hard link, a file could be written to under a name of the extension's own.
  [["link"], ([file, link]) => change("write", link, entryOf) ?? writeTo(file)],
  [["mkdir"], ([folder]) => makeFolder(folder)],
  [["mkdtemp", "mkdtempDisposable"], ([prefix]) => change("write", `${pathIn(prefix)}XXXXXX`, entryOf)],
  [["rm", "rmdir", "unlink"], ([file]) => ifPresent(change("remove", file, entryOf))],
  [["rename"], ([from, to]) => ifPresent(move(from, to))],
];

function change(verb: FileChange["verb"], file: unknown, locate: (path: string) => string): FileChange | undefined {
  const { job } = gate;
  const given = pathIn(file);
  if (!job || !given) return undefined;
  const path = locate(given);
  return isOwn(job, path) ? undefined : { kind: "file", verb, path };
}

function move(from: unknown, to: unknown): FileChange | undefined {
  const [source, target] = [from, to].map(pathIn);
  if (!source || !target || !(change("move", source, entryOf) ?? change("move", target, entryOf))) return undefined;
  return { kind: "file", verb: "move", path: entryOf(source), to: entryOf(target) };
}

/** Extensions make sure of their own folders, and of those above them, whenever they load: under a seal too. */
function makeFolder(folder: unknown): FileChange | undefined {
  const made = writeTo(folder);
  if (!made || !gate.job || existsSync(made.path)) return undefined;
  const { supportPath, dataFolder } = gate.job.extension;
  const isOnTheWay = (own: string): boolean => isIn(own, made.path) || isIn(made.path, own);
  return [supportPath, dataFolder].some((own) => isOnTheWay(destinationOf(own))) ? undefined : made;
}

function ifPresent(change: FileChange | undefined): FileChange | undefined {
  try {
    return change && lstatSync(change.path) && change;
  } catch {
    return undefined;
  }
}

function opensToWrite(flags: unknown): boolean {
  return typeof flags === "string" ? /[wa+]/.test(flags) : typeof flags === "number" && (flags & WRITING_FLAGS) !== 0;
}
