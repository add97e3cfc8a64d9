import type { Entry, Extension } from "../catalog/extension";
import { findTarget } from "../catalog/target";
import { clip } from "../util/text";

/** What a client may use of all that is exposed: everything, or a list of `extension` and `extension/tool`. */
export type Share = "all" | string[];

export function isShared(share: Share, extension: Extension, entry: Entry): boolean {
  return share === "all" || share.includes(extension.name) || share.includes(itemOf(extension, entry));
}

/** The extensions with only their shared entries, and not at all if they have none. */
export function sharedExtensions(share: Share, extensions: Extension[]): Extension[] {
  return extensions
    .map((extension) => ({
      ...extension,
      entries: extension.entries.filter((entry) => isShared(share, extension, entry)),
    }))
    .filter(({ entries }) => entries.length > 0);
}

/** The share that `--only` flags name, or everything if there are none. An unknown name is an error. */
export function parseShare(installed: Extension[], only: string[] | undefined): Share {
  if (!only) return "all";
  const targets = only.map((name) => findTarget(installed, name.replace(/\/\*$/, "")));
  return [...new Set(targets.map(({ extension, entry }) => (entry ? itemOf(extension, entry) : extension.name)))];
}

export function describeShare(share: Share): string {
  return share === "all" ? "everything exposed" : clip(share.join(", "), 2000) || "nothing";
}

export function itemOf(extension: Extension, entry: Entry): string {
  return `${extension.name}/${entry.id}`;
}
