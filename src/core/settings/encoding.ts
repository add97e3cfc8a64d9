import { isUtf8 } from "node:buffer";

export interface DecodedText {
  text: string;
  /** The first line that is not valid in the detected encoding. */
  invalidLine?: number;
  /** Encodes edited text the way that the original was. */
  encode(text: string): Buffer;
}

const BOM = "\ufeff";

/** Decodes UTF-8 or UTF-16 of either byte order, with or without a byte-order mark. */
export function decodeText(bytes: Buffer): DecodedText {
  const encoding = detect(bytes);
  const decoded =
    encoding === "utf-8" ? bytes.toString() : new TextDecoder(encoding, { ignoreBOM: true }).decode(bytes);
  const mark = decoded.startsWith(BOM) ? BOM : "";
  const isValid = encoding === "utf-8" ? isUtf8(bytes) : bytes.length % 2 === 0;
  return {
    text: decoded.slice(mark.length),
    invalidLine: isValid ? undefined : lineAt(decoded, decoded.indexOf("\ufffd")),
    encode(text) {
      const encoded = Buffer.from(mark + text, encoding === "utf-8" ? "utf8" : "utf16le");
      return encoding === "utf-16be" ? encoded.swap16() : encoded;
    },
  };
}

export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split(/\r\n|\r|\n/).length;
}

// Without a mark, UTF-16 shows in the zero half of the ASCII character that JSON starts with.
function detect([first, second]: Buffer): "utf-8" | "utf-16le" | "utf-16be" {
  if ((first === 0xff && second === 0xfe) || second === 0) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || first === 0) return "utf-16be";
  return "utf-8";
}
