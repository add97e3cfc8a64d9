import type { Entry, Extension } from "../catalog/extension";
import { findTarget } from "../catalog/target";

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
  const targets = only.map((name) => findTarget(installed, name));
  return [
    ...new Set(
      targets.map(({ extension, entry }) => (typeof entry === "object" ? itemOf(extension, entry) : extension.name)),
    ),
  ];
}

/** The share with one entry turned on or off. What stood for more is spelled out first, as it is in `offered`. */
export function withEntry(
  share: Share,
  offered: Extension[],
  extension: Extension,
  entry: Entry,
  isOn: boolean,
): Share {
  const entries = extension.entries.filter((other) => (other === entry ? isOn : isShared(share, extension, other)));
  return withExtension(
    share,
    offered,
    extension,
    entries.map((other) => itemOf(extension, other)),
  );
}

/** The share with `items` in place of all that it has of one extension. */
export function withExtension(share: Share, offered: Extension[], { name }: Extension, items: string[]): Share {
  const before = share === "all" ? offered.map((other) => other.name) : share;
  return [...before.filter((item) => item !== name && !item.startsWith(`${name}/`)), ...items];
}

export function describeShare(share: Share): string {
  return share === "all" ? "everything exposed" : share.join(", ") || "nothing";
}

export function itemOf(extension: Extension, entry: Entry): string {
  return `${extension.name}/${entry.id}`;
}
