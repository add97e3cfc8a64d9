import { rmSync } from "node:fs";
import { join } from "node:path";
import type { LocalStorage } from "@raycast/api";
import { listIfPresent, readIfPresent, writeAtomically } from "../../core/system/files";
import { isObject, tryParseJson } from "../../core/util/json";
import { keyFileName } from "../../core/util/names";
import { looksSecret } from "../../core/util/secrets";
import type { Run } from "./run";
import { noteRead, noteWrite } from "./storage-note";

type Storage = Record<keyof typeof LocalStorage, unknown>;

/**
 * A file per key, so writers need no lock and cannot undo each other. Each method does its work before it returns,
 * so a write lands whether or not it is awaited.
 */
export function createLocalStorage(run: Run): Storage {
  const { job, link, readings } = run;
  const folder = join(job.extension.dataFolder, "storage-v1");
  const fileOf = (key: string): string => join(folder, `${keyFileName(String(key))}.json`);
  const files = (): string[] =>
    listIfPresent(folder)
      .filter((name) => name.endsWith(".json"))
      .map((name) => join(folder, name));

  const read = (file: string): [key: string, value: unknown][] => {
    readings.add(file);
    const item = tryParseJson(readIfPresent(file)?.toString());
    if (!isObject(item) || typeof item.key !== "string") return [];
    if (looksSecret(item.key, item.value)) link.conceal(item.value);
    return [[item.key, typeof item.number === "string" ? Number(item.number) : item.value]];
  };

  const remove = (file: string): void =>
    readings.overwrite(file, () => {
      read(file).forEach(([key]) => noteWrite(run, key));
      rmSync(file, { force: true });
    });

  return {
    async getItem(key: string) {
      const [item] = read(fileOf(key));
      noteRead(run, String(key), item !== undefined);
      return item?.[1];
    },
    async allItems() {
      const items = files().flatMap(read);
      if (items.length === 0) noteRead(run, "", false);
      items.forEach(([key]) => noteRead(run, key, true));
      return Object.fromEntries(items);
    },
    async setItem(key: string, value: LocalStorage.Value) {
      if (looksSecret(key, value)) link.conceal(value);
      // JSON has no NaN and no Infinity.
      const stored = typeof value === "number" && !Number.isFinite(value) ? { number: String(value) } : { value };
      const text = JSON.stringify({ key: String(key), ...stored });
      // Views write back what they have just read.
      if (readIfPresent(fileOf(key))?.toString() === text) return;
      readings.overwrite(fileOf(key), () => writeAtomically(fileOf(key), text));
      noteWrite(run, String(key));
    },
    removeItem: async (key: string) => remove(fileOf(key)),
    clear: async () => files().forEach(remove),
  };
}
