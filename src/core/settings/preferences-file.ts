import * as z from "zod/mini";
import { isObject, type JsonObject } from "../util/json";
import { editConfigFile, objectAt, readConfigFile } from "./config-file";
import type { Paths } from "./paths";

export type PreferenceValues = ReadonlyMap<string, unknown>;

/** Values by extension name. */
export type PreferencesFile = ReadonlyMap<string, PreferenceValues>;

const schema = z.record(z.string(), z.unknown()).check(
  z.superRefine((file, context) => {
    for (const [key, values] of Object.entries(file)) {
      // "$schema" and "//" are the usual ways to annotate JSON.
      if (isObject(values) || /^[$/_]/.test(key)) continue;
      context.addIssue({ code: "custom", path: [key], message: 'must be an object, such as { "apiKey": "…" }' });
    }
  }),
);

export function readPreferencesFile(paths: Paths): PreferencesFile {
  const valuesOf = (values: unknown): PreferenceValues => new Map(isObject(values) ? Object.entries(values) : []);
  const file = readConfigFile(paths.preferences, schema).value;
  return new Map(Object.entries(file).map(([extension, values]) => [extension, valuesOf(values)]));
}

/** Sets the given preferences, removes those given as `undefined`, and keeps all others. */
export function savePreferences(paths: Paths, extension: string, values: JsonObject): void {
  editConfigFile(paths.preferences, schema, (raw) => Object.assign(objectAt(raw, extension), values), 0o600);
}
