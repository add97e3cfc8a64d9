import { join } from "node:path";
import { readIfPresent, writeAtomically } from "../system/files";
import { tryParseJson } from "../util/json";
import type { Paths } from "./paths";

/** By API, whether Raycast gives this user access to it. Empty while lending is off. */
export type Lending = Record<string, boolean>;

/** Whether `api` can be borrowed, or nothing while lending is off. Workers read this, so it does without zod. */
export function readAccess(paths: Paths, api: string): boolean | undefined {
  const lending = tryParseJson(readIfPresent(lendingFile(paths))?.toString());
  const [, access] = Object.entries(lending ?? {}).find(([name]) => name === api) ?? [];
  return typeof access === "boolean" ? access : undefined;
}

export function noteLending(paths: Paths, lending: Lending): void {
  const text = JSON.stringify(lending);
  if ((readIfPresent(lendingFile(paths))?.toString() ?? "{}") !== text)
    writeAtomically(lendingFile(paths), text, { durable: false });
}

export function lendingFile(paths: Paths): string {
  return join(paths.state, "lending.json");
}
