/** The longer side of a PNG, GIF, WebP or JPEG image in pixels, from its header. 0 if that can't be read. */
export function longerSideOf(bytes: Buffer): number {
  try {
    return Math.max(0, ...sidesOf(bytes));
  } catch {
    return 0;
  }
}

function sidesOf(bytes: Buffer): number[] {
  const has = (mark: string, at: number): boolean => bytes.toString("latin1", at, at + mark.length) === mark;
  if (has("PNG", 1)) return [bytes.readUInt32BE(16), bytes.readUInt32BE(20)];
  if (has("GIF", 0)) return [bytes.readUInt16LE(6), bytes.readUInt16LE(8)];
  if (has("WEBPVP8X", 8)) return [bytes.readUIntLE(24, 3) + 1, bytes.readUIntLE(27, 3) + 1];
  if (has("WEBPVP8 ", 8)) return [bytes.readUInt16LE(26) & 0x3fff, bytes.readUInt16LE(28) & 0x3fff];
  if (has("WEBPVP8L", 8)) return [0, 14].map((shift) => ((bytes.readUInt32LE(21) >> shift) & 0x3fff) + 1);
  return has("\xff\xd8", 0) ? jpegSides(bytes) : [];
}

/** They stand in the segment that starts the frame: C0 to CF, but for three that hold tables. */
function jpegSides(bytes: Buffer): number[] {
  for (let at = 2; bytes[at] === 0xff;) {
    const marker = bytes.readUInt8(at + 1);
    if (marker >> 4 === 0xc && ![0xc4, 0xc8, 0xcc].includes(marker))
      return [bytes.readUInt16BE(at + 5), bytes.readUInt16BE(at + 7)];
    at += marker === 0xff ? 1 : 2 + bytes.readUInt16BE(at + 2);
  }
  return [];
}
