import { join } from "node:path";
import schema from "../../../../assets/tools.schema.json";
import { ifDiskAllows } from "../../system/disk";
import { readIfPresent, writeAtomically } from "../../system/files";
import type { Document } from "../config-file";
import { memberAt } from "../members";
import type { Paths } from "../paths";

export const TOP_KEYS = Object.keys(schema.properties);
export const SETTING_KEYS = Object.keys(schema.definitions.extension.properties);
export const NAME_PATTERN = new RegExp(schema.definitions.names.items.pattern);

/** The value of "$schema". It is relative, so it needs no network and holds on any Mac. */
export const SCHEMA_LINK = "./tools.schema.json";

/** Keeps the schema beside a tools.json that links to it, where editors look. */
export function provideSchema(paths: Paths, { root }: Document): void {
  if (memberAt(root, ["$schema"])?.value.value !== SCHEMA_LINK) return;
  const file = join(paths.config, SCHEMA_LINK);
  const text = `${JSON.stringify(schema, null, 2)}\n`;
  ifDiskAllows(() => {
    if (readIfPresent(file)?.toString() !== text) writeAtomically(file, text, { durable: false });
  });
}
