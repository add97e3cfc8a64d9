import { statSync } from "node:fs";
import { join } from "node:path";
import { listIfPresent } from "../system/files";
import type { Paths } from "../settings/paths";
import { PRODUCT } from "../util/product";
import type { Extension } from "./extension";
import { attempt, readExtension } from "./read-extension";

export interface Discovery {
  /** By title. */
  extensions: Extension[];
  /** Every folder that was looked at, usable or not. */
  folders: string[];
  /** What was skipped, and why. */
  problems: string[];
}

type Found = Pick<Extension, "name" | "title" | "modifiedAt">;

export function discoverExtensions(paths: Paths): Discovery {
  const problems: string[] = [];
  const folders = extensionFolders(paths, problems);
  const found = folders.flatMap((folder) => readExtension(folder, problems) ?? []);
  return { extensions: thoseInUse(found), folders, problems };
}

export function extensionFolders(paths: Paths, problems: string[] = []): string[] {
  return paths.extensionRoots.flatMap((root) => attempt(root, problems, () => foldersIn(root)));
}

/** The newest of each name, by title, and without RayBridge itself. */
export function thoseInUse<T extends Found>(found: T[]): T[] {
  const oldestFirst = found.filter(({ name }) => name !== PRODUCT.name).sort((a, b) => a.modifiedAt - b.modifiedAt);
  const newest = new Map(oldestFirst.map((extension) => [extension.name, extension]));
  return [...newest.values()].sort(byTitle);
}

export function noExtensionsHint(paths: Paths): string {
  return `No Raycast extensions were found in ${paths.extensionRoots[0]}. Install Raycast, then an extension from its Store.`;
}

function foldersIn(root: string): string[] {
  return listIfPresent(root)
    .filter((name) => !name.startsWith(".") && name !== "node_modules")
    .map((name) => join(root, name))
    .filter((folder) => statSync(folder, { throwIfNoEntry: false })?.isDirectory());
}

// Not localeCompare: loading its tables costs the server several megabytes for good.
function byTitle(a: Found, b: Found): number {
  return `${a.title}\0${a.name}`.toLowerCase() < `${b.title}\0${b.name}`.toLowerCase() ? -1 : 1;
}
