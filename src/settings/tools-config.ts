import { isDeepStrictEqual } from "node:util";
import * as z from "zod";
import { isObject } from "../shared/json";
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

function word<const T extends [string, string]>(choices: T): z.ZodType<T[number]> {
  const normalize = (value: unknown): string => String(value).trim().toLowerCase();
  return z.preprocess(normalize, z.enum(choices, `must be "${choices[0]}" or "${choices[1]}"`));
}

/** Unknown keys are kept and ignored. But to ignore "Enabled" would expose what the user meant to hide. */
function section<Shape extends z.ZodRawShape>(shape: Shape, example: string): z.ZodType<z.output<z.ZodObject<Shape>>> {
  return z
    .unknown()
    .superRefine((value, context) => {
      for (const key of isObject(value) ? Object.keys(value) : []) {
        const meant = key.trim().toLowerCase();
        if (key === meant || !Object.hasOwn(shape, meant)) continue;
        context.addIssue({ code: "custom", path: [key], message: `must be spelled "${meant}"` });
      }
    })
    .pipe(z.object(shape, `must be an object, such as ${example}`));
}

const names = z.array(z.string("must be a name in quotes"), 'must be a list of names, such as ["search"]').nullish();

const settings = section(
  {
    enabled: word(["true", "false"]).nullish(),
    tools: names,
    commands: names,
    confirm: word(["ask", "skip"]).nullish(),
  },
  '{ "enabled": false }',
).transform(({ enabled, tools, commands, confirm }): ExtensionSettings => ({
  enabled: enabled ? enabled === "true" : undefined,
  tools: tools ?? [],
  commands: commands ?? [],
  confirm: confirm ?? "ask",
}));

const schema = section(
  {
    mode: word(["blocklist", "allowlist"]).nullish(),
    extensions: z.record(z.string(), settings, "must be an object, with a key per extension").nullish(),
  },
  "{}",
).transform(({ mode, extensions }): ToolsConfig => ({
  mode: mode ?? "blocklist",
  extensions: new Map(Object.entries(extensions ?? {})),
}));
