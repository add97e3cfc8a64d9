import { discoverExtensions } from "../catalog/discover";
import { exposedEntries } from "../catalog/exposure";
import type { Extension } from "../catalog/extension";
import { assessExtensions } from "../credentials/readiness";
import { changePreferences } from "../credentials/save-preferences";
import type { Paths } from "../settings/paths";
import { editPreferencesFile, readPreferencesFile } from "../settings/preferences-file";
import { NOTHING_EXPOSED, readToolsConfig, type ToolsConfig } from "../settings/tools-config";
import { PRODUCT } from "../util/product";
import { readExport } from "./container";
import { extensionsIn, PAYLOAD_PATHS } from "./payload";
import { exportedOf, type Plan, planImport } from "./plan";
import type { ImportReport } from "./report";

/** Adds the preferences in a Raycast export to preferences.json, in one write or not at all. */
export async function importPreferences(
  paths: Paths,
  file: string,
  passphrase: () => Promise<string>,
): Promise<ImportReport> {
  const installed = discoverExtensions(paths).extensions;
  // A broken file is better told before the passphrase is typed.
  readPreferencesFile(paths, installed);
  const exported = extensionsIn(await readExport(file, PAYLOAD_PATHS, passphrase));
  if (exported.length === 0) {
    const advice = "Export again with the settings and extensions ticked.";
    throw new Error(`Nothing was imported from ${file}. It holds no extensions, or none in a known form. ${advice}`);
  }

  const plans = new Map<Extension, Plan>();
  editPreferencesFile(paths, installed, (current) => {
    for (const extension of installed) {
      const own = exportedOf(extension, exported);
      if (own) plans.set(extension, planImport(current, extension, own));
    }
    return changePreferences(
      current,
      [...plans.values()].flatMap(({ changes }) => changes),
    );
  });

  const config = exposureOf(paths, installed);
  const assessed = assessExtensions(paths, installed, config, readPreferencesFile(paths, installed));
  const rows = assessed.map(({ extension, state, missing }) => {
    const { changes = [], kept = [], unfit = [] } = plans.get(extension) ?? {};
    const imported = [...new Set(changes.map(({ preference }) => preference.name))];
    const isExposed = exposedEntries(config, extension).length > 0;
    const { name, title } = extension;
    return { name, title, state, isExposed, imported, kept, unfit, missing: missing.map((one) => one.name) };
  });
  const known = new Set([PRODUCT.name, ...installed.map(({ name }) => name)]);
  return { extensions: rows, notInstalled: exported.map(({ name }) => name).filter((name) => !known.has(name)) };
}

function exposureOf(paths: Paths, installed: Extension[]): ToolsConfig {
  try {
    return readToolsConfig(paths, installed).config;
  } catch {
    return NOTHING_EXPOSED;
  }
}
