import { createDecipheriv, createHash, type Decipher, scryptSync } from "node:crypto";
import { createReadStream, statSync } from "node:fs";
import { buffer } from "node:stream/consumers";
import * as z from "zod/mini";
import { codeOf } from "../util/errors";
import { check, type JsonObject } from "../util/json";
import { type Bytes, CHUNK_BYTES, DAMAGED, decrypt, ExportError, gunzip, hexData } from "./streams";
import { isGzip, isJsonObject, NO_EXPORT, pick } from "./streams";

interface Source {
  size: number;
  bytes(start?: number, end?: number): Bytes;
  /** Asked only if the file is encrypted. */
  passphrase(): Promise<string>;
}

const HEADER = ["schemaVersion", "encryption"];
/** "RAYCFG3\n", and the header's length. */
const LEAD_BYTES = 12;
const BLOCK_BYTES = 16;
const WRONG = "The passphrase is wrong. Use the one that you gave Raycast for this export.";

const hex = z.pipe(
  z.string().check(z.regex(/^([\da-f]{2})+$/i)),
  z.transform((text) => Buffer.from(text, "hex")),
);
const encryptionSchema = z.object({ iv: hex, salt: hex, authTag: z.optional(hex) });

/** The values at `paths` in a .rayconfig of any known layout. The rest of it only streams past. */
export async function readExport(file: string, paths: string[], passphrase: Source["passphrase"]): Promise<JsonObject> {
  try {
    const stats = statSync(file);
    if (!stats.isFile()) throw new ExportError(NO_EXPORT);
    const bytes: Source["bytes"] = (start = 0, end = stats.size) => {
      if (start >= end || end > stats.size) throw new ExportError(DAMAGED);
      return createReadStream(file, { start, end: end - 1, highWaterMark: CHUNK_BYTES });
    };
    return await readLayout({ size: stats.size, bytes, passphrase }, paths);
  } catch (error) {
    const isOfFile = error instanceof Error && "syscall" in error;
    const reason = isOfFile ? `It cannot be read (${codeOf(error)}). Check the path.` : DAMAGED;
    throw new Error(`Nothing was imported from ${file}. ${error instanceof ExportError ? error.message : reason}`);
  }
}

async function readLayout(source: Source, paths: string[]): Promise<JsonObject> {
  const lead = await buffer(source.bytes(0, LEAD_BYTES));
  const version = /^RAYCFG(\w*)/.exec(lead.toString("latin1"))?.[1];
  if (version === "3") return pick(await framedPayload(source, lead.readUInt32LE(8)), paths);
  if (version !== undefined) throw unknownVersion(version);
  if (!isGzip(lead)) return pick(await classicPayload(source), paths);

  // Raycast 1's payload itself, or Raycast 2's wrapper. Its header may follow its data, so that takes a second pass.
  const found = await pick(gunzip(source.bytes()), [...paths, ...HEADER]);
  return "schemaVersion" in found ? pick(await wrappedPayload(source, found), paths) : found;
}

/** Raycast 2, schema 3: a header, then the payload, then the cipher's tag. */
async function framedPayload(source: Source, headerBytes: number): Promise<Bytes> {
  const start = LEAD_BYTES + headerBytes;
  const { schemaVersion, encryption } = await pick(gunzip(source.bytes(LEAD_BYTES, start)), HEADER);
  if (Number(schemaVersion) !== 3) throw unknownVersion(schemaVersion);
  if (!encryption) return gunzip(source.bytes(start));
  const end = source.size - BLOCK_BYTES;
  const cipher = await cipherOf(source, encryption, await buffer(source.bytes(end)));
  return gunzip(decrypt(source.bytes(start, end), cipher, isGzip, WRONG));
}

/** Raycast 2, schemas 1 and 2: the payload as hex text in gzipped JSON. */
async function wrappedPayload(source: Source, { schemaVersion, encryption }: JsonObject): Promise<Bytes> {
  const isPacked = Number(schemaVersion) === 2;
  if (!isPacked && Number(schemaVersion) !== 1) throw unknownVersion(schemaVersion);
  const cipher = encryption ? await cipherOf(source, encryption) : undefined;
  const data = hexData(gunzip(source.bytes()));
  const plain = cipher ? decrypt(data, cipher, isPacked ? isGzip : isJsonObject, WRONG) : data;
  return isPacked ? gunzip(plain) : plain;
}

/** Raycast 1. Nothing but its length in whole blocks tells such a file from any other. */
async function classicPayload(source: Source): Promise<Bytes> {
  if (source.size % BLOCK_BYTES !== 0)
    throw new ExportError("It is cut short, or is not a Raycast export. Export again.");
  const iv = await buffer(source.bytes(0, BLOCK_BYTES));
  const key = createHash("sha256")
    .update(await source.passphrase())
    .digest();
  const wrong = "The passphrase is wrong, or this is not a Raycast export.";
  return gunzip(decrypt(source.bytes(BLOCK_BYTES), createDecipheriv("aes-256-cbc", key, iv), isGzip, wrong));
}

async function cipherOf(source: Source, encryption: unknown, tag?: Buffer): Promise<Decipher> {
  const { iv, salt, authTag = tag } = check(encryptionSchema, encryption).data ?? {};
  if (!iv || !salt || !authTag) throw new ExportError(DAMAGED);
  const key = scryptSync(await source.passphrase(), salt, 32, { N: 16384, r: 8, p: 1 });
  return createDecipheriv("aes-256-gcm", key, iv, { authTagLength: BLOCK_BYTES }).setAuthTag(authTag);
}

function unknownVersion(version: unknown): ExportError {
  const named = /^\d{1,5}$/.test(String(version)) ? ` (${version})` : "";
  return new ExportError(`Its format has an unknown version${named}. Update RayBridge, or use Set Preferences.`);
}
