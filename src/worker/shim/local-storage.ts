import { rmSync } from "node:fs";
import { join } from "node:path";
import type { LocalStorage } from "@raycast/api";
import { listIfPresent, readIfPresent, writeAtomically } from "../../core/system/files";
import { isObject, tryParseJson } from "../../core/util/json";
import { keyFileName } from "../../core/util/names";
import { looksSecret } from "../../core/util/secrets";
import type { Run } from "./run";

type Storage = Record<keyof typeof LocalStorage, unknown>;

/**
 * A file per key, so writers need no lock and cannot undo each other. Each method does its work before it returns,
 * so a write lands whether or not it is awaited.
 */
export function createLocalStorage({ job, link }: Run): Storage {
  const folder = join(job.extension.dataFolder, "storage-v1");
  const fileOf = (key: string): string => join(folder, `${keyFileName(String(key))}.json`);
  const files = (): string[] =>
    listIfPresent(folder)
      .filter((name) => name.endsWith(".json"))
      .map((name) => join(folder, name));

  const read = (file: string): [key: string, value: unknown][] => {
    const item = tryParseJson(readIfPresent(file)?.toString());
    if (!isObject(item) || typeof item.key !== "string") return [];
    if (looksSecret(item.key, item.value)) link.conceal(item.value);
    return [[item.key, typeof item.number === "string" ? Number(item.number) : item.value]];
  };

  return {
    getItem: async (key: string) => read(fileOf(key))[0]?.[1],
    allItems: async () => Object.fromEntries(files().flatMap(read)),
    async setItem(key: string, value: LocalStorage.Value) {
      if (looksSecret(key, value)) link.conceal(value);
      // JSON has no NaN and no Infinity.
      const stored = typeof value === "number" && !Number.isFinite(value) ? { number: String(value) } : { value };
      writeAtomically(fileOf(key), JSON.stringify({ key: String(key), ...stored }));
    },
    removeItem: async (key: string) => rmSync(fileOf(key), { force: true }),
    clear: async () => files().forEach((file) => rmSync(file, { force: true })),
  };
}
