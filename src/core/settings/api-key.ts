import { randomBytes } from "node:crypto";
import { decodeText } from "./encoding";
import { readIfPresent, writeAtomically } from "../system/files";
import { withLock } from "./lock";
import type { Paths } from "./paths";

/** The generated bearer key. It is made on first use. */
export function readApiKey(paths: Paths): string {
  return storedKey(paths) || withLock(paths.apiKey, () => storedKey(paths) || writeNewApiKey(paths));
}

export function writeNewApiKey(paths: Paths): string {
  const key = randomBytes(32).toString("hex");
  writeAtomically(paths.apiKey, `${key}\n`);
  return key;
}

function storedKey(paths: Paths): string | undefined {
  const bytes = readIfPresent(paths.apiKey);
  return bytes && decodeText(bytes).text.trim();
}
