import { rmSync } from "node:fs";
import { join } from "node:path";
import type { LocalStorage } from "@raycast/api";
import { withLock } from "../../core/settings/lock";
import { listIfPresent, writeAtomically } from "../../core/system/files";
import { isObject, tryParseJson } from "../../core/util/json";
import { keyFileName } from "../../core/util/names";
import { looksSecret } from "../../core/util/secrets";
import type { Run } from "./run";
import { textIn } from "./seen-items";
import { touch } from "./storage-note";
import { usageOf } from "./usage";

type Storage = Record<keyof typeof LocalStorage, unknown>;

export const AFRESH = `Call without "handle" to open it afresh.`;
const OVERTAKEN = {
  view: `Another call has changed this view's data, so this change was not saved. ${AFRESH}`,
  call: "Another call changed the same stored data at the same time, so this call's change to it was not saved. Whatever else it did still holds. To save the change, call again, alone.",
};

/** A file per key. Each method does its work before it returns, so a write lands whether or not it is awaited. */
export function createLocalStorage(run: Run): Storage {
  const { seen } = usageOf(run);
  const folder = join(run.job.extension.dataFolder, "storage-v1");
  const fileOf = (key: string): string => join(folder, `${keyFileName(String(key))}.json`);
  const files = (): string[] =>
    listIfPresent(folder)
      .filter((name) => name.endsWith(".json"))
      .map((name) => join(folder, name));

  const read = (file: string): [key: string, value: unknown][] => {
    const text = textIn(file);
    seen.set(file, text);
    touch(run, "LocalStorage", file, text ? "hit" : "miss");
    return decode(run, text);
  };

  /** Empty text removes the item. False if that changes nothing. */
  const replace = (file: string, text: string): boolean => {
    const expected = seen.get(file);
    // Views write back what they have just read. One that has waited may mean to undo another call's change.
    if (text === (expected ?? textIn(file)) && (!run.hasWaited || text === textIn(file))) return false;
    withLock(file, () => {
      // Even if the other call wrote the very same: both may have counted up from one number.
      if (expected !== undefined && textIn(file) !== expected)
        throw run.fail(new Error(run.hasWaited ? OVERTAKEN.view : OVERTAKEN.call));
      if (text) writeAtomically(file, text);
      else rmSync(file, { force: true });
    });
    if (expected !== undefined) seen.set(file, text);
    return true;
  };

  const remove = (file: string): void => {
    if (replace(file, "")) touch(run, "LocalStorage", file, "remove");
  };

  return {
    getItem: async (key: string) => read(fileOf(key))[0]?.[1],
    async allItems() {
      seen.setAllAbsent();
      const items = files().flatMap(read);
      if (items.length === 0) touch(run, "LocalStorage", folder, "miss");
      return Object.fromEntries(items);
    },
    async setItem(key: string, value: LocalStorage.Value) {
      const file = fileOf(key);
      if (replace(file, encode(run, String(key), value))) touch(run, "LocalStorage", file, "write", String(value));
    },
    removeItem: async (key: string) => remove(fileOf(key)),
    clear: async () => files().forEach(remove),
  };
}

export function noteIfOutdated(run: Run): void {
  if (run.hasWaited && usageOf(run).seen.isAnyOutdated)
    run.note(`This view may be out of date, since another call has changed its data. ${AFRESH}`);
}

/** A password that was typed into one command is a secret to the next, so an item names the secrets in it. */
function encode(run: Run, key: string, value: LocalStorage.Value): string {
  if (looksSecret(key, value)) run.conceal(value);
  const secrets = typeof value === "string" ? run.secrets.within(value) : [];
  // JSON has no NaN and no Infinity.
  const stored = typeof value === "number" && !Number.isFinite(value) ? { number: String(value) } : { value };
  return JSON.stringify({ key, ...stored, secrets: secrets.length > 0 ? secrets : undefined });
}

function decode(run: Run, text: string): [key: string, value: unknown][] {
  const item = tryParseJson(text);
  if (!isObject(item) || typeof item.key !== "string") return [];
  if (looksSecret(item.key, item.value)) run.conceal(item.value);
  if (Array.isArray(item.secrets)) item.secrets.forEach((secret) => run.conceal(String(secret)));
  return [[item.key, typeof item.number === "string" ? Number(item.number) : item.value]];
}
