import { basename, join } from "node:path";
import { mentions } from "../../core/catalog/code";
import { type Entry, type Extension, preferencesOf } from "../../core/catalog/extension";
import { describeMissing, isMissing, isSecret, isSet, resolvePreference } from "../../core/credentials/preferences";
import type { Lookup, RaycastDatabase } from "../../core/credentials/raycast-database";
import { cachedUntilChanged } from "../../core/system/files";
import { dataFolder, type Paths } from "../../core/settings/paths";
import { type PreferencesFile, readPreferencesFile } from "../../core/settings/preferences-file";
import { raycastAppStore } from "../../core/settings/raycast-app";
import { joinPresent } from "../../core/util/text";
import type { Job } from "../../core/messages/job";

export interface Prepared extends Lookup {
  /** Throws if a required preference is missing. */
  job(input: unknown): Job;
  secrets: unknown[];
}

/** The API version that the shim follows. It stands in until the menu has noted Raycast's own. */
const API_VERSION = "1.104.0";

/** Gathers what a worker needs for a run: its own extension's preferences, and nothing of any other's. */
export class Jobs {
  readonly #preferencesFile: () => PreferencesFile;
  readonly #raycastVersion: () => string;
  readonly #readsPreferences = new WeakMap<Entry, boolean>();

  constructor(
    private readonly paths: Paths,
    private readonly database: RaycastDatabase,
  ) {
    const app = raycastAppStore(paths);
    this.#preferencesFile = cachedUntilChanged(paths.preferences, () => readPreferencesFile(paths));
    this.#raycastVersion = cachedUntilChanged(app.file, () => app.read()?.raycastVersion ?? API_VERSION);
  }

  async prepare(extension: Extension, entry: Entry): Promise<Prepared> {
    const { paths } = this;
    const { name, owner, folder } = extension;
    const declared = preferencesOf(extension, [entry]);
    const file = this.#preferencesFile().get(name);

    const open = declared.filter((preference) => !isSet(file?.get(preference.name)));
    const needsRaycast =
      open.some((one) => isMissing(resolvePreference(one, { paths }))) || (open.length > 0 && this.#reads(entry));
    const lookup = needsRaycast ? await this.database.lookUp(name) : {};

    const resolved = declared.map((one) =>
      resolvePreference(one, { paths, file, raycast: lookup.stored?.preferences }),
    );
    const missing = resolved.filter(isMissing).map(({ preference }) => preference);
    // The original RayBridge passes on keys that no manifest declares, and users rely on that for tokens.
    const known = new Set(preferencesOf(extension, extension.entries).map((preference) => preference.name));
    const undeclared = [...(file ?? [])].filter(([key]) => !known.has(key));
    const set = resolved.filter(({ source }) => source !== "unset");

    return {
      ...lookup,
      secrets: [...set.filter(isSecret).map(({ value }) => value), ...undeclared.map(([, value]) => value)],
      job: (input) => {
        if (missing.length > 0)
          throw new Error(joinPresent([describeMissing(paths, extension, missing), lookup.problem], " "));
        const supportPath = join(paths.raycastSupport, "extensions", basename(folder));
        const values = Object.fromEntries([
          ...undeclared,
          ...set.map(({ preference, value }) => [preference.name, value]),
        ]);
        return {
          extension: { name, owner, folder, supportPath, dataFolder: dataFolder(paths, name) },
          entry: {
            name: entry.name,
            title: entry.title,
            mode: entry.mode,
            file: entry.file,
            arguments: entry.arguments,
          },
          input,
          preferences: { declared, values },
          raycastVersion: this.#raycastVersion(),
          isSignIn: false,
        };
      },
    };
  }

  /** A tool that never looks at its preferences is no reason for a Keychain prompt. */
  #reads(entry: Entry): boolean {
    const reads = this.#readsPreferences.get(entry) ?? mentions(entry, "getPreferenceValues", ".preferences");
    this.#readsPreferences.set(entry, reads);
    return reads;
  }
}
