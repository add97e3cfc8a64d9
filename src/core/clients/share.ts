import * as z from "zod/mini";
import type { Entry, Extension } from "../catalog/extension";
import { findTarget } from "../catalog/target";

const itemsSchema = z.array(z.string());
export const shareSchema = z.union([z.literal("all"), itemsSchema, z.object({ except: itemsSchema })]);

/**
 * What a client may use of all that is exposed: everything, a list of `extension` and `extension/tool`, or everything
 * except such a list.
 */
export type Share = z.infer<typeof shareSchema>;

export function isShared(share: Share, extension: Extension, entry: Entry): boolean {
  const isIn = (items: string[]): boolean => items.includes(extension.name) || items.includes(itemOf(extension, entry));
  return Array.isArray(share) ? isIn(share) : !isIn(exceptionsOf(share));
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

/** The share without what `--except` flags name. An unknown name is an error. */
export function shareExcept(share: Share, installed: Extension[], except: string[]): Share {
  return except
    .map((name) => findTarget(installed, name))
    .reduce(
      (rest, { extension, entry }) =>
        typeof entry === "object" ? shareEntry(rest, extension, entry, false) : shareExtension(rest, extension, false),
      share,
    );
}

/** The share with one entry turned on or off. If the whole extension was named, its other entries are spelled out. */
export function shareEntry(share: Share, extension: Extension, entry: Entry, isOn: boolean): Share {
  if (isShared(share, extension, entry) === isOn) return share;
  const item = itemOf(extension, entry);
  return changeItems(share, isOn, (items, isNamed) => {
    if (isNamed) return [...items, item];
    const spelled = items.flatMap((one) =>
      one === extension.name ? extension.entries.map((other) => itemOf(extension, other)) : one,
    );
    return [...new Set(spelled)].filter((one) => one !== item);
  });
}

/** The share with all of an extension turned on or off, what an update adds too. */
export function shareExtension(share: Share, { name }: Extension, isOn: boolean): Share {
  return changeItems(share, isOn, (items, isNamed) => {
    const others = items.filter((item) => item !== name && !item.startsWith(`${name}/`));
    return isNamed ? [...others, name] : others;
  });
}

export function describeShare(share: Share): string {
  if (Array.isArray(share)) return share.join(", ") || "nothing";
  return share === "all" ? "everything exposed" : `everything exposed except ${share.except.join(", ")}`;
}

export function itemOf(extension: Extension, entry: Entry): string {
  return `${extension.name}/${entry.id}`;
}

/** A list names what is on, and any other share what is off. `isNamed` tells `change` which of the two it is to do. */
function changeItems(share: Share, isOn: boolean, change: (items: string[], isNamed: boolean) => string[]): Share {
  if (Array.isArray(share)) return change(share, isOn);
  const except = change(exceptionsOf(share), !isOn);
  return except.length > 0 ? { except } : "all";
}

function exceptionsOf(share: Exclude<Share, string[]>): string[] {
  return share === "all" ? [] : share.except;
}
