import type { Decipher } from "node:crypto";
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import { type JsonObject, tryParseJson } from "../util/json";
import { LIMITS, MIB } from "../util/limits";
import { Skimmer } from "./skim";

export type Bytes = AsyncIterable<Buffer>;

/** Says why an export cannot be read, and quotes nothing of it. */
export class ExportError extends Error {}

export const CHUNK_BYTES = MIB / 4;
export const DAMAGED = "It is cut short or damaged. Export again from Raycast.";
export const NO_EXPORT = "It is not a Raycast export. Make one with Raycast's Export Settings & Data.";

export function isGzip(bytes: Buffer): boolean {
  return bytes.toString("hex", 0, 3) === "1f8b08";
}

export function isJsonObject(bytes: Buffer): boolean {
  return /^(\xef\xbb\xbf)?\s*(\{\s*(["}]|$)|$)/.test(bytes.toString("latin1", 0, 64));
}

export async function* gunzip(source: Bytes): Bytes {
  let size = 0;
  // A failure of either stream surfaces in the loop.
  for await (const chunk of pipeline(source, createGunzip({ chunkSize: CHUNK_BYTES }), () => {})) {
    size += chunk.length;
    if (size > LIMITS.exportBytes) throw tooLarge("It unpacks to", LIMITS.exportBytes);
    yield chunk;
  }
}

/** A wrong key shows in the first bytes. So a failure at the end, where the cipher checks, means damage. */
export async function* decrypt(
  source: Bytes,
  cipher: Decipher,
  startsWell: (plain: Buffer) => boolean,
  wrong: string,
): Bytes {
  let start: Buffer | undefined = Buffer.alloc(0);
  for await (const chunk of source) {
    const plain = cipher.update(chunk);
    start &&= Buffer.concat([start, plain.subarray(0, 16)]);
    if (start && start.length >= 16) {
      if (!startsWell(start)) throw new ExportError(wrong);
      start = undefined;
    }
    yield plain;
  }
  yield cipher.final();
}

/** The bytes that the hex text under the key "data" stands for. */
export async function* hexData(json: Bytes): Bytes {
  const skimmer = new Skimmer(["data"]);
  let digits = "";
  for await (const chunk of json) {
    for (const { bytes } of skimmer.read(chunk)) {
      digits += bytes.toString("latin1").trim().replace(/^"|"$/g, "");
      const decoded = Buffer.from(digits, "hex");
      digits = digits.slice(decoded.length * 2);
      if (digits.length > 1) throw new ExportError(DAMAGED);
      yield decoded;
    }
  }
}

/** The values at these paths. It reads to the end, since only there do the checksum and the cipher vouch for them. */
export async function pick(json: Bytes, paths: string[]): Promise<JsonObject> {
  const skimmer = new Skimmer(paths);
  const texts = new Map<string, Buffer[]>();
  let size = 0;
  let isFirst = true;
  for await (const chunk of json) {
    if (isFirst && !isJsonObject(chunk)) throw new ExportError(NO_EXPORT);
    isFirst = false;
    for (const { path, bytes } of skimmer.read(chunk)) {
      size += bytes.length;
      if (size > LIMITS.exportSettingsBytes) throw tooLarge("Its settings take", LIMITS.exportSettingsBytes);
      texts.set(path, [...(texts.get(path) ?? []), bytes]);
    }
  }
  const values = [...texts].map(([path, parts]) => [path, tryParseJson(Buffer.concat(parts).toString())]);
  if (!skimmer.isWhole || values.some(([, value]) => value === undefined)) throw new ExportError(DAMAGED);
  return Object.fromEntries(values);
}

function tooLarge(what: string, limit: number): ExportError {
  const advice = "Export again with just the settings and extensions ticked.";
  return new ExportError(`${what} more than ${limit / MIB} MB, which is the limit. ${advice}`);
}
