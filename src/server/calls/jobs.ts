import { existsSync } from "node:fs";
import { basename, join } from "node:path";
import { mentions } from "../../core/catalog/code";
import { type Entry, type Extension, preferencesOf } from "../../core/catalog/extension";
import {
  describeMissing,
  isMissing,
  isSecret,
  type ResolvedPreference,
  resolvePreference,
} from "../../core/credentials/preferences";
import { writtenFor, type WrittenPreferences } from "../../core/credentials/written";
import type { Catalog } from "../../core/catalog/catalog";
import { type Document, readDocument } from "../../core/settings/config-file";
import type { Application } from "../../core/system/find-application";
import type { Lookup, RaycastDatabase } from "../../core/credentials/raycast-database";
import { cachedUntilChanged } from "../../core/system/files";
import { dataFolder, type Paths } from "../../core/settings/paths";
import { divide } from "../../core/settings/preferences-file";
import { raycastAppStore } from "../../core/settings/raycast-app";
import { looksSecret } from "../../core/util/secrets";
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
  readonly #preferencesFile: () => { document: Document; written: WeakMap<Extension, WrittenPreferences> };
  readonly #applications = new Map<string, Application>();
  readonly #raycastVersion: () => string;
  readonly #readsPreferences = new WeakMap<Entry, boolean>();

  constructor(
    private readonly paths: Paths,
    private readonly database: RaycastDatabase,
    private readonly catalog: Pick<Catalog, "installed">,
  ) {
    const app = raycastAppStore(paths);
    this.#preferencesFile = cachedUntilChanged(paths.preferences, () => ({
      document: readDocument(paths.preferences),
      written: new WeakMap(),
    }));
    this.#raycastVersion = cachedUntilChanged(app.file, () => app.read()?.raycastVersion ?? API_VERSION);
  }

  async prepare(extension: Extension, entry: Entry): Promise<Prepared> {
    const { paths } = this;
    const { name, owner, folder } = extension;
    const declared = preferencesOf(extension, [entry]);
    const written = this.writtenFor(extension);

    const open = declared.filter((preference) => !written.declared.has(preference));
    const needsRaycast =
      open.some((one) => isMissing(resolvePreference(one, { paths }))) || (open.length > 0 && this.#reads(entry));
    const lookup = needsRaycast ? await this.database.lookUp(name) : {};

    const resolved = declared.map((one) =>
      resolvePreference(one, { paths, written, raycast: lookup.stored?.preferences }),
    );
    const missing = resolved.filter(isMissing).map(({ preference }) => preference);
    const flaws = resolved.flatMap(({ flaw }) => flaw ?? []);
    const { undeclared } = written;
    const set = resolved.filter(({ source }) => source !== "unset");
    for (const one of set) if (one.preference.type === "appPicker") one.value = await this.#applicationOf(one);

    return {
      ...lookup,
      secrets: [...set.filter(isSecret).map(({ value }) => value), ...this.secretsOf(extension)],
      job: (input) => {
        if (missing.length > 0)
          throw new Error(joinPresent([describeMissing(paths, extension, missing, flaws), lookup.problem], " "));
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

  /** Reads preferences.json ahead of the first call. */
  warmUp(): void {
    try {
      this.catalog.installed.slice(0, 1).forEach((extension) => this.writtenFor(extension));
    } catch {
      // That call will say what is wrong with the file.
    }
  }

  /** The secrets in preferences.json for this extension. None if the file cannot be read. */
  secretsOf(extension: Extension): unknown[] {
    try {
      const { declared, undeclared } = this.writtenFor(extension);
      return [
        ...[...declared].flatMap(([preference, { value }]) =>
          isSecret({ preference, value, source: "preferences.json" }) ? [value] : [],
        ),
        ...undeclared.flatMap(([name, value]) => (looksSecret(name, value) ? [value] : [])),
      ];
    } catch {
      return [];
    }
  }

  /** What preferences.json has for this extension. Throws if the file cannot be read. */
  writtenFor(seen: Extension): WrittenPreferences {
    const { document, written } = this.#preferencesFile();
    const { installed } = this.catalog;
    // A client sees only the exposed entries, and the file speaks of all.
    const extension = installed.find(({ preferences }) => preferences === seen.preferences) ?? seen;
    const found = written.get(extension) ?? writtenFor(divide(document, installed), extension);
    written.set(extension, found);
    return found;
  }

  async #applicationOf({ value }: ResolvedPreference): Promise<Application> {
    const key = JSON.stringify(value);
    const known = this.#applications.get(key);
    if (known && existsSync(known.path)) return known;
    const { findApplication } = await import("../../core/system/find-application");
    const application = await findApplication(this.paths.home, value);
    this.#applications.set(key, application);
    return application;
  }

  /** A tool that never looks at its preferences is no reason for a Keychain prompt. */
  #reads(entry: Entry): boolean {
    const reads = this.#readsPreferences.get(entry) ?? mentions(entry, "getPreferenceValues", ".preferences");
    this.#readsPreferences.set(entry, reads);
    return reads;
  }
}
