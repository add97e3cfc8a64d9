import { appendFileSync, mkdirSync, renameSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { MIB } from "../util/limits";
import { oneLine } from "../util/text";

/** Takes names, durations and outcomes. Never inputs, results or a tool's own words. */
export type Log = (message: string) => void;

const MAX_BYTES = MIB;

export const logToStderr: Log = (message) => {
  process.stderr.write(`raybridge: ${oneLine(message)}\n`);
};

/** Appends to `file`, and keeps one older generation beside it. */
export function logToFile(file: string): Log {
  return (message) => {
    try {
      const size = statSync(file, { throwIfNoEntry: false })?.size;
      if (size === undefined) mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
      else if (size > MAX_BYTES) renameSync(file, `${file}.1`);
      appendFileSync(file, `${new Date().toISOString()} ${oneLine(message)}\n`, { mode: 0o600 });
    } catch {
      // A full disk is no reason to stop serving.
    }
  };
}
