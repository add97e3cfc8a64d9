import type { Extension, Preference } from "../catalog/extension";
import { type Document, objectAt, patchDocument } from "../settings/config-file";
import { memberAt } from "../settings/members";
import type { PreferencesFile } from "../settings/preferences-file";
import { writtenFor } from "./written";

export interface PreferenceChange {
  extension: Extension;
  preference: Preference;
  /** The id of the tool or command, for a value that is to be its alone. */
  scope?: string;
  /** Without one, the preference is removed. */
  value?: unknown;
}

/** Writes each value in the documented form, in place of however the file had it. All else stays. */
export function changePreferences(file: PreferencesFile, changes: PreferenceChange[]): Document {
  const { document } = file;
  const pathOf = ({ extension, scope }: PreferenceChange): string[] => [extension.name, ...(scope ? [scope] : [])];
  const outdated = changes.flatMap((change) => {
    const documented = memberAt(document.root, [...pathOf(change), change.preference.name])?.node;
    const nodes = writtenFor(file, change.extension).declared.get(change.preference)?.nodes ?? [];
    return nodes.filter((node) => node !== documented);
  });
  return patchDocument(document, outdated, (json) => {
    for (const change of changes) pathOf(change).reduce(objectAt, json)[change.preference.name] = change.value;
  });
}
