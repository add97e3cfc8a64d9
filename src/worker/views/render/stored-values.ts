import { join } from "node:path";
import type { Job } from "../../../core/messages/job";
import { ifDiskAllows } from "../../../core/system/disk";
import { readIfPresent, writeAtomically } from "../../../core/system/files";
import { tryParseJson } from "../../../core/util/json";
import { keyFileName } from "../../../core/util/names";
import { parse } from "./fields";
import { textOf, type ViewNode } from "./tree";

/** What tells a field from the others in its command. A search bar's dropdown needs no id. */
export function keyOf({ type, props }: ViewNode): string {
  return `${type} ${textOf(props.id) ?? textOf(props.tooltip) ?? ""}`;
}

/** The values of a command's fields that have `storeValue`, a file for each. A password is never among them. */
export class StoredValues {
  constructor(readonly job: Job) {}

  /** Nothing if the field would not take the value today: the option or the file has gone, or the date has passed. */
  read(field: ViewNode): unknown {
    if (!isStored(field)) return undefined;
    const stored = tryParseJson(readIfPresent(this.#fileOf(field))?.toString());
    try {
      return stored === undefined ? undefined : parse(field, stored);
    } catch {
      return undefined;
    }
  }

  write(field: ViewNode, value: unknown): void {
    if (isStored(field))
      ifDiskAllows(() => writeAtomically(this.#fileOf(field), JSON.stringify(value), { durable: false }));
  }

  #fileOf(field: ViewNode): string {
    const { extension, entry } = this.job;
    return join(extension.dataFolder, "stored-values", `${keyFileName(`${entry.name} ${keyOf(field)}`)}.json`);
  }
}

function isStored({ type, props }: ViewNode): boolean {
  return Boolean(props.storeValue) && type !== "PasswordField";
}
