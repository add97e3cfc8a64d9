import { basename } from "node:path";
import { type Entry, type Extension, isTool, type Preference } from "../catalog/extension";
import type { PreferenceChange } from "../credentials/save-preferences";
import { valueFor } from "../credentials/values";
import { writtenFor } from "../credentials/written";
import type { PreferencesFile } from "../settings/preferences-file";
import type { Exported } from "./payload";

/** What an import does for one extension. */
export interface Plan {
  changes: PreferenceChange[];
  /** The names of the preferences for which preferences.json has a value already. */
  kept: string[];
  /** Of those whose exported value the installed version does not take. */
  unfit: string[];
}

type Declaration = { preference: Preference; entry?: Entry; value?: unknown; expected?: string };

/** Nothing if the export lacks it, or has namesakes of which none is known to be it. */
export function exportedOf({ name, owner, folder }: Extension, all: Exported[]): Exported | undefined {
  const named = all.filter((one) => one.name === name);
  if (named.length <= 1) return named[0];
  return named.find(({ uuid }) => uuid === basename(folder).toLowerCase()) ?? named.find((one) => one.owner === owner);
}

/** Takes what the manifest declares, and nothing else. */
export function planImport(file: PreferencesFile, extension: Extension, exported: Exported): Plan {
  const all = declarationsOf(extension, exported);
  const { declared } = writtenFor(file, extension);
  const open = all.filter(({ preference }) => !declared.has(preference));

  const changes = [...new Set(open.map(nameOf))].flatMap((name) => {
    const namesakes = open.filter((one) => nameOf(one) === name);
    const [first] = namesakes;
    const differs = ({ value }: Declaration): boolean => JSON.stringify(value) !== JSON.stringify(first?.value);
    // One value under the extension serves every command that has none of its own.
    const shared = first?.value !== undefined && (!first.entry || !namesakes.some(differs)) ? first : undefined;
    return namesakes.flatMap((one): PreferenceChange[] => {
      const { preference, entry } = one;
      if (one === shared) return [{ extension, preference, value: one.value }];
      const value = one.value ?? (shared && valueFor(preference, preference.default).value);
      return value !== undefined && (!shared || differs(one))
        ? [{ extension, preference, scope: entry?.id, value }]
        : [];
    });
  });
  return {
    changes,
    kept: [...new Set(all.filter((one) => one.value !== undefined && !open.includes(one)).map(nameOf))],
    unfit: [...new Set(open.filter(({ expected }) => expected).map(nameOf))],
  };
}

function declarationsOf({ preferences, entries }: Extension, { values, commands }: Exported): Declaration[] {
  const isShared = (name: string): boolean => preferences.some((preference) => preference.name === name);
  const read = (preference: Preference, entry?: Entry): Declaration => {
    const { name } = preference;
    const own = entry && !isTool(entry) ? commands.get(entry.name)?.get(name) : undefined;
    const stored = own ?? (entry && isShared(name) ? undefined : values.get(name));
    // A file picker's value can be a list of one.
    return {
      preference,
      entry,
      ...valueFor(preference, Array.isArray(stored) && stored.length <= 1 ? stored[0] : stored),
    };
  };
  return [
    ...preferences.map((preference) => read(preference)),
    ...entries.flatMap((entry) => entry.preferences.map((preference) => read(preference, entry))),
  ];
}

function nameOf({ preference }: Declaration): string {
  return preference.name;
}
