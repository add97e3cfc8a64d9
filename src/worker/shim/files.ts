import { lstatSync, type PathLike } from "node:fs";
import { homedir } from "node:os";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { Application } from "@raycast/api";
import { expandHome } from "../../core/settings/paths";
import { isBundleId } from "../../core/util/names";
import { runAutomation, runProgram } from "../../core/system/programs";
import type { Run } from "./run";

const TRASH = `
  for (const path of input) {
    const error = $();
    const url = $.NSURL.fileURLWithPath(path);
    if (!$.NSFileManager.defaultManager.trashItemAtURLResultingItemURLError(url, null, error)) {
      throw new Error(error.localizedDescription.js);
    }
  }`;
const FINDER_SELECTION = `
  const finder = Application("Finder");
  if (!finder.frontmost()) throw new Error("Finder isn't the frontmost application");
  return finder.selection().map((item) => ({ path: $.NSURL.URLWithString(item.url()).path.js }));`;

export interface FilesApi {
  open(target: string, application?: Application | string): Promise<void>;
  showInFinder(path: PathLike): Promise<void>;
  trash(paths: PathLike | PathLike[]): Promise<void>;
  getSelectedFinderItems(): Promise<unknown>;
}

export function createFiles(run: Run): FilesApi {
  return {
    open: (target, application) =>
      run.perform(async () => {
        await runProgram("open", [...applicationFlags(application), urlOrPath(target)]);
        run.report("effect", `Opened: ${target}`);
      }),
    showInFinder: (path) =>
      run.perform(async () => {
        await runProgram("open", ["-R", absolutePath(path)]);
        run.report("effect", `Shown in Finder: ${path}`);
      }),
    trash: (paths) =>
      run.perform(async () => {
        const files = [paths].flat().map(absolutePath);
        await moveToTrash(files);
        run.report("effect", `Moved to the Trash: ${files.join(", ")}`);
      }),
    getSelectedFinderItems: () => runAutomation(FINDER_SELECTION),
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

function applicationFlags(application: Application | string | undefined): string[] {
  if (!application) return [];
  if (typeof application !== "string")
    return applicationFlags(application.path || application.bundleId || application.name);
  return [isBundleId(application) ? "-b" : "-a", application];
}

async function moveToTrash(files: string[]): Promise<void> {
  const exists = (file: string): boolean => lstatSync(file, { throwIfNoEntry: false }) !== undefined;
  const missing = files.find((file) => !exists(file));
  if (missing) throw new Error(`${missing} does not exist, so nothing was moved to the Trash.`);
  await runAutomation(TRASH, files);
  const left = files.find(exists);
  if (left) throw new Error(`macOS did not move ${left} to the Trash.`);
}
