import { readFileSync, statSync } from "node:fs";
import { isAbsolute, join } from "node:path";
import type { Caption } from "../../../core/messages/picture";
import { LIMITS, MIB } from "../../../core/util/limits";
import { absolutePath } from "../../shim/files";

const INLINE = /data:image\/[\w.+-]+(?:;[\w=-]+)*?;base64,[\w+/=%-]*(?:\r?\n[\w+/=]{60}[\w+/=\r\n]*)?/gi;
const OTHER_INLINE = /data:[\w./+;=-]{0,100};base64,[\w+/=%-]{1000}[\w+/=%-]*/gi;
const LINKED = /(!\[[^\]\n]*\]\()([^()]*(?:\([^()]*\)[^()]*)*)(?=\))|(<img\s[^>]*?src=)("[^"]*"|'[^']*')/gi;
const SVG = /^\s*(?:<[?!][^>]*>\s*)*<svg[\s>]/;

/** The formats that clients take, by their first bytes. */
const SIGNATURES: [mimeType: string, start: RegExp][] = [
  ["image/png", /^89504e470d0a1a0a/],
  ["image/jpeg", /^ffd8ff/],
  ["image/gif", /^474946383[79]61/],
  ["image/webp", /^52494646.{8}57454250/],
];

/** Collects the images that go with one picture. */
export class Gallery {
  readonly images: { data: string; mimeType: string }[] = [];
  /** What became of each, for the picture. */
  readonly captions: Caption[] = [];
  readonly #names = new Map<string, string>();
  #bytes = 0;

  /** Takes in the images that Markdown shows, and gives it back with a name in place of each inline one. */
  addFrom(markdown: string, assets: string): string {
    return markdown
      .replace(INLINE, (uri) => this.add(uri, assets))
      .replace(LINKED, (whole: string, link?: string, target = "", tag?: string, quoted = "") => {
        const source = link
          ? target
              .trim()
              .replace(/\s+"[^"]*"$/, "")
              .replace(/^<(.*)>$/s, "$1")
          : quoted.slice(1, -1);
        const name = this.add(source, assets);
        if (name === source) return whole;
        return link ? link + name : `${tag}"${name}"`;
      });
  }

  /** Takes in an inline or local image, and gives what to call it. A remote one stays a URL. */
  add(source: string, assets: string): string {
    const isInline = /^data:/i.test(source);
    if (!isInline && (!source || /^(?!file:)([a-z][a-z\d+.-]*:|\/\/)/i.test(source))) return source;
    const known = this.#names.get(source);
    if (known) return known;

    const name = isInline ? `inline:${this.#names.size + 1}` : source;
    this.#names.set(source, name);
    this.captions.push({ source: name, ...this.#attach(() => (isInline ? decode(source) : read(source, assets))) });
    return name;
  }

  #attach(load: () => Buffer | string): Omit<Caption, "source"> {
    const isFull = this.captions.filter(({ leftOut }) => !leftOut).length >= LIMITS.images;
    const bytes = isFull ? `more than ${LIMITS.images} images` : load();
    if (typeof bytes === "string") return { leftOut: bytes };
    if (SVG.test(bytes.toString("utf8", 0, 1000))) {
      return bytes.length <= LIMITS.svgBytes ? { svg: bytes.toString() } : { leftOut: "a large SVG" };
    }
    const [mimeType] = SIGNATURES.find(([, start]) => start.test(bytes.toString("hex", 0, 12))) ?? [];
    if (!mimeType) return { leftOut: "not a PNG, JPEG, GIF, WebP or SVG" };
    if (this.#bytes + bytes.length > LIMITS.imageBytes) return { leftOut: tooLarge() };
    this.#bytes += bytes.length;
    return { attached: this.images.push({ data: bytes.toString("base64"), mimeType }) };
  }
}

/** Text without the encoded files in it, which would fill a model's context and tell it nothing. */
export function withoutInlineData(text: string): string {
  return text.replace(INLINE, "(inline image)").replace(OTHER_INLINE, "(inline data)");
}

function decode(uri: string): Buffer {
  const comma = uri.indexOf(",");
  const content = unescaped(uri.slice(comma + 1).replace(/\?raycast-.*$/, ""));
  return Buffer.from(content, /;base64$/i.test(uri.slice(0, comma)) ? "base64" : "utf8");
}

/** The file's bytes, or why not. A link may be escaped, and may end in Raycast's `?raycast-width=…`. */
function read(source: string, assets: string): Buffer | string {
  const bare = source.replace(/\?[^/]*$/, "");
  for (const candidate of [source, bare, unescaped(bare)]) {
    try {
      const path =
        isAbsolute(candidate) || /^(~|file:)/.test(candidate) ? absolutePath(candidate) : join(assets, candidate);
      const stats = statSync(path);
      if (stats.isFile()) return stats.size > LIMITS.imageBytes ? tooLarge() : readFileSync(path);
    } catch {
      // The next spelling may be the one.
    }
  }
  return "no such file, or it cannot be read";
}

function unescaped(text: string): string {
  return text.replace(/(?:%[\da-f]{2})+/gi, (run) => Buffer.from(run.replaceAll("%", ""), "hex").toString());
}

function tooLarge(): string {
  return `over ${LIMITS.imageBytes / MIB} MB of images`;
}
