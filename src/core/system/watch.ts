import { type FSWatcher, realpathSync, statSync, watch } from "node:fs";
import { basename, dirname } from "node:path";

export interface WatchList {
  /** Watched for appearing, changing and going away. They need not exist, and may be symbolic links. */
  paths: string[];
  /** Watched for any change among their direct children. */
  folders?: string[];
}

/** One save or install causes a burst of events. */
const BURST_MS = 50;

/** Calls `onChange` after anything on the list changes, and asks for the list anew. Returns the way to stop. */
export function watchPaths(list: () => WatchList, onChange: () => void): () => void {
  let watchers = new Map<string, FSWatcher>();
  let timer: NodeJS.Timeout | undefined;

  const schedule = (): void => {
    timer ??= setTimeout(() => {
      timer = undefined;
      onChange();
      // Something may have changed in a new folder before its watcher started.
      if (arm()) schedule();
    }, BURST_MS).unref();
  };

  const arm = (): boolean => {
    const previous = watchers;
    watchers = new Map();
    let added = false;
    for (const { folder, child } of targets(list())) {
      try {
        const { ino, birthtimeMs } = statSync(folder);
        const key = JSON.stringify([folder, child, ino, birthtimeMs]);
        if (watchers.has(key)) continue;
        watchers.set(key, previous.get(key) ?? watchFolder(folder, child, schedule));
        if (!previous.delete(key)) added = true;
      } catch {
        // The folder is gone or unreadable. Its parent's watcher tells when that changes.
      }
    }
    previous.forEach((watcher) => watcher.close());
    return added;
  };

  arm();
  return () => {
    clearTimeout(timer);
    watchers.forEach((watcher) => watcher.close());
  };
}

function watchFolder(folder: string, child: string | undefined, onChange: () => void): FSWatcher {
  return watch(folder, { persistent: false }, (_event, name) => {
    // An event that bears the folder's own name says that it was removed or renamed.
    if (!child || !name || name === child || name === basename(folder)) onChange();
  }).on("error", onChange);
}

function targets({ paths, folders = [] }: WatchList): { folder: string; child?: string }[] {
  const withLinkTargets = paths.flatMap((path) => [path, resolveLinks(path) ?? path]);
  return [...withLinkTargets.map(nearestParent), ...folders.map((folder) => ({ folder }))];
}

function nearestParent(path: string): { folder: string; child: string } {
  const folder = dirname(path);
  return resolveLinks(folder) ? { folder, child: basename(path) } : nearestParent(folder);
}

function resolveLinks(path: string): string | undefined {
  try {
    return realpathSync.native(path);
  } catch {
    return undefined;
  }
}
