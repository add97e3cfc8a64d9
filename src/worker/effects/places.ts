import { readlinkSync, realpathSync } from "node:fs";
import { devNull, homedir, tmpdir } from "node:os";
import { basename, dirname, isAbsolute, join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import type { Job } from "../../core/messages/job";

/** A folder, and whether what is in it is the extension's to change. */
type Place = [folder: string, isOwn: boolean];

const MAX_LINKS = 40;
// Read before any extension can change the environment.
const HOME = homedir();
const TEMPORARY = [tmpdir(), "/tmp"];

let known: { key: string; places: Place[] } | undefined;

/** The path in an argument of `node:fs`. A descriptor or a handle has none: it was judged when it was opened. */
export function pathIn(argument: unknown): string | undefined {
  if (argument instanceof URL) return argument.protocol === "file:" ? fileURLToPath(argument) : undefined;
  if (argument instanceof Uint8Array) return Buffer.from(argument).toString();
  return typeof argument === "string" && argument !== "" ? argument : undefined;
}

/** The file that writing to `path` reaches, through any links, whether it exists or not. */
export function destinationOf(path: string, links = 0): string {
  try {
    return realpathSync.native(path);
  } catch {
    const entry = entryOf(path, links);
    const target = links < MAX_LINKS ? targetOf(entry) : undefined;
    return target ? destinationOf(isAbsolute(target) ? target : dirname(entry) + sep + target, links + 1) : entry;
  }
}

/** Where `path` itself lies, for what acts on a link and not on its target. */
export function entryOf(path: string, links = 0): string {
  return dirname(path) === path ? path : join(destinationOf(dirname(path), links), basename(path));
}

/** Whether a real path is in the extension's own folders or the temporary one. The nearest folder decides. */
export function isOwn(job: Job, path: string): boolean {
  const [, answer = false] = placesOf(job).find(([folder]) => isIn(folder, path)) ?? [];
  return answer;
}

export function isIn(folder: string, path: string): boolean {
  return (path + sep).startsWith(folder + sep);
}

function placesOf({ extension: { folder, supportPath, dataFolder }, seal }: Job): Place[] {
  // A sealed run's data folder is a draft. All others would last.
  const own = seal ? [dataFolder, devNull] : [dataFolder, supportPath, folder, devNull, ...TEMPORARY];
  const key = own.join("\0");
  if (known?.key !== key) {
    const places: Place[] = [[destinationOf(HOME), false], ...own.map((one): Place => [destinationOf(one), true])];
    known = { key, places: places.sort(([a], [b]) => b.length - a.length) };
  }
  return known.places;
}

function targetOf(link: string): string | undefined {
  try {
    return readlinkSync(link);
  } catch {
    return undefined;
  }
}
