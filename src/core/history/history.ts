import { appendFileSync, existsSync, renameSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import type { Paths } from "../settings/paths";
import { ifDiskAllows } from "../system/disk";
import { listIfPresent, makePrivateFolder, readIfPresent, writeAtomically } from "../system/files";
import { codeOf } from "../util/errors";
import { check, tryParseJson } from "../util/json";
import { LIMITS } from "../util/limits";
import { entrySchema, type HistoryEntry } from "./entry";

/** A day's file is put aside at this size, so that the oldest entries can be dropped a file at a time. */
const FILE_BYTES = LIMITS.historyBytes / 16;
/** `DAY.jsonl` is written to. `DAY.TIME-PID.jsonl` was put aside, and sorts before it. Drafts sort after it. */
const FILE_NAME = /^\d{4}-\d\d-\d\d\.(\d+-\d+\.|unfinished-[\w-]+\.)?jsonl$/;

export interface HistoryFilter {
  /** A client's name. */
  client?: string;
  limit?: number;
}

/** Newest first. */
export function readHistory(paths: Paths, { client, limit = Infinity }: HistoryFilter = {}): HistoryEntry[] {
  const entries = new Map<string, HistoryEntry>();
  const drafts = new Map<string, HistoryEntry>();
  for (const file of prune(paths)) {
    if (entries.size >= limit) break;
    for (const line of readIfPresent(file)?.toString().split("\n").reverse() ?? []) {
      const entry = line ? check(entrySchema, tryParseJson(line)).data : undefined;
      const found = entry?.outcome === "unfinished" ? drafts : entries;
      if (!entry || found.has(entry.id) || Date.now() - entry.at > LIMITS.historyMs) continue;
      if (client === undefined || entry.client.toLowerCase() === client.toLowerCase()) found.set(entry.id, entry);
    }
  }
  return [...new Map([...drafts, ...entries]).values()].sort((a, b) => b.at - a.at).slice(0, limit);
}

/** Adds an entry, or replaces the one with its id. One append needs no lock, and is not flushed. */
export function appendToHistory(paths: Paths, entry: HistoryEntry): void {
  const day = join(paths.history, dayOf(Date.now()));
  const file = `${day}.jsonl`;
  const size = statSync(file, { throwIfNoEntry: false })?.size;
  const isFull = size !== undefined && size > FILE_BYTES;
  if (size === undefined) makePrivateFolder(paths.history);
  if (isFull) putAside(file, `${day}.${Date.now()}-${process.pid}.jsonl`);
  if (size === undefined || isFull) prune(paths);
  append(file, entry);
}

/**
 * Keeps an unfinished call, in case its bridge is killed. It has a file of its own, to be removed at its end: it may yet
 * conceal something that stands in it.
 */
export function saveDraft(paths: Paths, entry: HistoryEntry): void {
  makePrivateFolder(paths.history);
  append(draftOf(paths, entry), entry);
}

export function removeDraft(paths: Paths, call: Pick<HistoryEntry, "id" | "at">): void {
  rmSync(draftOf(paths, call), { force: true });
}

export function clearHistory(paths: Paths): void {
  for (const name of fileNames(paths)) rmSync(join(paths.history, name), { force: true });
}

export function isHistoryOn(paths: Paths): boolean {
  return !existsSync(offMark(paths));
}

/** What is on record stays until it is cleared. */
export function setHistoryOn(paths: Paths, isOn: boolean): void {
  if (isOn) rmSync(offMark(paths), { force: true });
  else writeAtomically(offMark(paths), "");
}

/** Deletes the files that are too old, or leave no room for a new one, and gives the others, newest first. */
function prune(paths: Paths): string[] {
  const firstDay = dayOf(Date.now() - LIMITS.historyMs);
  let room = LIMITS.historyBytes - 2 * FILE_BYTES;
  return fileNames(paths).flatMap((name) => {
    const file = join(paths.history, name);
    room -= statSync(file, { throwIfNoEntry: false })?.size ?? 0;
    if (room >= 0 && name >= firstDay) return file;
    ifDiskAllows(() => rmSync(file, { force: true }));
    return [];
  });
}

/** The line break comes first too, so that a line which a kill has cut short spoils no other. */
function append(file: string, entry: HistoryEntry): void {
  appendFileSync(file, `\n${JSON.stringify(entry)}\n`, { mode: 0o600 });
}

function draftOf(paths: Paths, { id, at }: Pick<HistoryEntry, "id" | "at">): string {
  return join(paths.history, `${dayOf(at)}.unfinished-${id}.jsonl`);
}

function putAside(file: string, aside: string): void {
  try {
    renameSync(file, aside);
  } catch (error) {
    // Another bridge may have been quicker.
    if (codeOf(error) !== "ENOENT") throw error;
  }
}

function fileNames(paths: Paths): string[] {
  const names = listIfPresent(paths.history).filter((name) => FILE_NAME.test(name));
  return names.sort().reverse();
}

function dayOf(time: number): string {
  return new Date(time).toISOString().slice(0, "0000-00-00".length);
}

/** Outside the history's folder, so that deleting that does not turn it on. */
function offMark(paths: Paths): string {
  return join(paths.config, "history-off");
}
