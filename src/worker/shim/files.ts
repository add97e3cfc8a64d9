import { lstatSync, mkdirSync, type PathLike, readlinkSync, symlinkSync, unlinkSync } from "node:fs";
import { homedir } from "node:os";
import { basename, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { Application } from "@raycast/api";
import { expandHome } from "../../core/settings/paths";
import type { Effect } from "../../core/messages/effect";
import { codeOf } from "../../core/util/errors";
import { runAutomation, runProgram } from "../../core/system/programs";
import { trashing } from "../effects/file-changes";
import { gate } from "../effects/gate";
import { nameOf, openWith } from "./open-with";
import type { Run } from "./run";

const TRASH = `
  for (const path of input) {
    const error = $();
    const url = $.NSURL.fileURLWithPath(path);
    if (!$.NSFileManager.defaultManager.trashItemAtURLResultingItemURLError(url, null, error)) {
      throw new Error(error.localizedDescription.js);
    }
  }`;

export interface FilesApi {
  open(target: string, application?: Application | string): Promise<void>;
  showInFinder(path: PathLike): Promise<void>;
  trash(paths: PathLike | PathLike[]): Promise<void>;
}

export function createFiles(run: Run): FilesApi {
  return {
    open: (target, application) =>
      run.perform(async () => {
        const place = urlOrPath(target);
        const effect: Effect = { kind: "open", target: withoutSecrets(place), application: nameOf(application) };
        await gate.carryOut(effect, () => openWith(application, place));
        run.report("effect", `Opened: ${target}`);
      }),
    showInFinder: (path) =>
      run.perform(async () => {
        const target = absolutePath(path);
        await gate.carryOut({ kind: "open", target, application: "Finder" }, () => runProgram("open", ["-R", target]));
        run.report("effect", `Shown in Finder: ${path}`);
      }),
    trash: (paths) =>
      run.perform(async () => {
        const files = [paths].flat().map(absolutePath);
        await moveToTrash(files);
        run.report("effect", `Moved to the Trash: ${files.join(", ")}`);
      }),
  };
}

export function absolutePath(path: PathLike): string {
  const text = String(path);
  // An empty path would resolve to the working folder.
  if (!text) throw new Error("Expected a path, and got empty text.");
  return text.startsWith("file:") ? fileURLToPath(text) : resolve(expandHome(homedir(), text));
}

/** Neither form can start with a dash, so neither is taken for an option. */
export function urlOrPath(target: PathLike): string {
  return /^[a-z][a-z\d+.-]*:/i.test(String(target)) ? String(target) : absolutePath(target);
}

/** A URL without its query, its fragment and its password. */
function withoutSecrets(place: string): string {
  return place.startsWith("/") ? place : place.replace(/[?#].*/s, "").replace(/(?<=^[^/]*\/\/)[^/]*@/, "");
}

async function moveToTrash(files: string[]): Promise<void> {
  const exists = (file: string): boolean => lstatSync(file, { throwIfNoEntry: false }) !== undefined;
  const missing = files.find((file) => !exists(file));
  if (missing) throw new Error(`${missing} does not exist, so nothing was moved to the Trash.`);
  // Each is on record by itself, and all are allowed before any is moved.
  const changes = files.flatMap((file) => trashing(file) ?? []);
  await Promise.all(changes.map((change) => gate.permit(change)));

  const links = new Set(files.filter((file) => lstatSync(file).isSymbolicLink()));
  const others = files.filter((file) => !links.has(file));
  gate.unwatched(() => links.forEach((link) => trashLink(link)));
  if (others.length > 0) await runAutomation(TRASH, others);
  const left = files.find(exists);
  if (left) throw new Error(`macOS did not move ${left} to the Trash.`);
}

/** By hand, since macOS may follow a link and trash what it points to. Nothing in the Trash is overwritten. */
function trashLink(link: string, attempt = 1): void {
  const folder = join(homedir(), ".Trash");
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  try {
    symlinkSync(readlinkSync(link), join(folder, attempt === 1 ? basename(link) : `${basename(link)} ${attempt}`));
  } catch (error) {
    if (codeOf(error) === "EEXIST") return trashLink(link, attempt + 1);
    throw error;
  }
  unlinkSync(link);
}
