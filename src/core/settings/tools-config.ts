import { isDeepStrictEqual } from "node:util";
import * as z from "zod/mini";
import { isObject } from "../util/json";
import { type ConfigFile, editConfigFile, objectAt, readConfigFile } from "./config-file";
import type { Paths } from "./paths";

export type Mode = "blocklist" | "allowlist";

export interface ExtensionSettings {
  /** Where absent, the mode decides. */
  enabled?: boolean;
  /** Empty means all. */
  tools: string[];
  /** Empty means none. */
  commands: string[];
  confirm: "ask" | "skip";
}

export interface ToolsConfig {
  mode: Mode;
  extensions: ReadonlyMap<string, ExtensionSettings>;
}

export type ConfigChange = (config: ToolsConfig) => ToolsConfig;

export const NOTHING_EXPOSED: ToolsConfig = { mode: "allowlist", extensions: new Map() };
const DEFAULTS: ExtensionSettings = { enabled: undefined, tools: [], commands: [], confirm: "ask" };

export function readToolsConfig(paths: Paths): ConfigFile<ToolsConfig> {
  return readConfigFile(paths.tools, schema);
}

/** Applies `change` to the file as it is now, and writes the keys that came out different. */
export function editToolsConfig(paths: Paths, change: ConfigChange): void {
  editConfigFile(paths.tools, schema, (raw, before) => {
    const after = change(before);
    // The original RayBridge reads this file too, and needs a mode.
    if (after.mode !== before.mode || Object.keys(raw).length === 0) raw.mode = after.mode;
    const extensions = objectAt(raw, "extensions");

    for (const [name, settings] of after.extensions) {
      for (const key of ["enabled", "tools", "commands", "confirm"] as const) {
        if (isDeepStrictEqual(settings[key], settingsOf(before, name)[key])) continue;
        objectAt(extensions, name)[key] = isDeepStrictEqual(settings[key], DEFAULTS[key]) ? undefined : settings[key];
      }
    }
  });
}

export function settingsOf(config: ToolsConfig, extension: string): ExtensionSettings {
  return config.extensions.get(extension) ?? DEFAULTS;
}

function word<const T extends [string, string]>(choices: T): z.ZodMiniType<T[number]> {
  const normalize = z.transform((value) => String(value).trim().toLowerCase());
  return z.pipe(normalize, z.enum(choices, `must be "${choices[0]}" or "${choices[1]}"`));
}

/** Unknown keys are kept and ignored. But to ignore "Enabled" would expose what the user meant to hide. */
function section<Shape extends z.core.$ZodShape, T>(
  shape: Shape,
  example: string,
  convert: (fields: z.output<z.ZodMiniObject<Shape>>) => T,
): z.ZodMiniType<T> {
  const spelling = z.superRefine((value, context) => {
    for (const key of isObject(value) ? Object.keys(value) : []) {
      const meant = key.trim().toLowerCase();
      if (key === meant || !Object.hasOwn(shape, meant)) continue;
      context.addIssue({ code: "custom", path: [key], message: `must be spelled "${meant}"` });
    }
  });
  const fields = z.object(shape, `must be an object, such as ${example}`);
  return z.pipe(z.unknown().check(spelling), z.pipe(fields, z.transform(convert)));
}

const names = z.nullish(z.array(z.string("must be a name in quotes"), 'must be a list of names, such as ["search"]'));

const settings = section(
  {
    enabled: z.nullish(word(["true", "false"])),
    tools: names,
    commands: names,
    confirm: z.nullish(word(["ask", "skip"])),
  },
  '{ "enabled": false }',
  ({ enabled, tools, commands, confirm }): ExtensionSettings => ({
    enabled: enabled ? enabled === "true" : undefined,
    tools: tools ?? [],
    commands: commands ?? [],
    confirm: confirm ?? "ask",
  }),
);

const schema = section(
  {
    mode: z.nullish(word(["blocklist", "allowlist"])),
    extensions: z.nullish(z.record(z.string(), settings, "must be an object, with a key per extension")),
  },
  "{}",
  ({ mode, extensions }): ToolsConfig => ({
    mode: mode ?? "blocklist",
    extensions: new Map(Object.entries(extensions ?? {})),
  }),
);
