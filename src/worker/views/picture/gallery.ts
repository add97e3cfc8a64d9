import { readFileSync, statSync } from "node:fs";
import { isAbsolute, join } from "node:path";
import type { Image } from "../../../core/messages/job";
import type { Caption } from "../../../core/messages/picture";
import { LIMITS, MIB } from "../../../core/util/limits";
import { absolutePath } from "../../shim/files";
import { INLINE_IMAGE } from "../render/inline-data";

const LINKED = /(!\[[^\]\n]*\]\()([^()]*(?:\([^()]*\)[^()]*)*)(?=\))|(<img\s[^>]*?src=)("[^"]*"|'[^']*')/gi;
const SVG = /^\s*(?:<[?!][^>]*>\s*)*<svg[\s>]/;

/** The formats that clients take, by their first bytes. */
const SIGNATURES: [mimeType: string, start: RegExp][] = [
  ["image/png", /^89504e470d0a1a0a/],
  ["image/jpeg", /^ffd8ff/],
  ["image/gif", /^474946383[79]61/],
  ["image/webp", /^52494646.{8}57454250/],
];

/** The bridge shrinks an image until it fits in a result, but is not handed one above this. */
const MAX_BYTES = 32 * MIB;
const TOO_LARGE = `over ${MAX_BYTES / MIB} MB`;

interface Loaded {
  bytes: Buffer;
  path?: string;
}

/** Collects the images that go with one picture. */
export class Gallery {
  readonly images: Image[] = [];
  /** What became of each, for the picture. */
  readonly captions: Caption[] = [];
  readonly #names = new Map<string, string>();

  /** Takes in the images that Markdown shows, and gives it back with a name in place of each inline one. */
  addFrom(markdown: string, assets: string): string {
    return markdown
      .replace(INLINE_IMAGE, (uri) => this.add(uri, assets))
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
    this.captions.push({
      source: name,
      ...this.#attach(() => (isInline ? { bytes: decode(source) } : read(source, assets))),
    });
    return name;
  }

  #attach(load: () => Loaded | string): Omit<Caption, "source"> {
    const isFull = this.captions.filter(({ leftOut }) => !leftOut).length >= LIMITS.images;
    const loaded = isFull ? `more than ${LIMITS.images} images` : load();
    if (typeof loaded === "string") return { leftOut: loaded };
    const { bytes, path } = loaded;
    if (SVG.test(bytes.toString("utf8", 0, 1000))) {
      return bytes.length <= LIMITS.svgBytes ? { svg: bytes.toString() } : { leftOut: "a large SVG" };
    }
    const [mimeType] = SIGNATURES.find(([, start]) => start.test(bytes.toString("hex", 0, 12))) ?? [];
    if (!mimeType) return { leftOut: "not a PNG, JPEG, GIF, WebP or SVG" };
    if (bytes.length > MAX_BYTES) return { leftOut: TOO_LARGE };
    return { attached: this.images.push({ data: bytes.toString("base64"), mimeType, path }) };
  }
}

function decode(uri: string): Buffer {
  const comma = uri.indexOf(",");
  const content = unescaped(uri.slice(comma + 1).replace(/\?raycast-.*$/, ""));
  return Buffer.from(content, /;base64$/i.test(uri.slice(0, comma)) ? "base64" : "utf8");
}

/** The file's bytes, or why not. A link may be escaped, and may end in Raycast's `?raycast-width=…`. */
function read(source: string, assets: string): Loaded | string {
  const bare = source.replace(/\?[^/]*$/, "");
  for (const candidate of [source, bare, unescaped(bare)]) {
    try {
      const path =
        isAbsolute(candidate) || /^(~|file:)/.test(candidate) ? absolutePath(candidate) : join(assets, candidate);
      const stats = statSync(path);
      if (stats.isFile()) return stats.size > MAX_BYTES ? TOO_LARGE : { bytes: readFileSync(path), path };
    } catch {
      // The next spelling may be the one.
    }
  }
  return "no such file, or it cannot be read";
}

function unescaped(text: string): string {
  return text.replace(/(?:%[\da-f]{2})+/gi, (run) => Buffer.from(run.replaceAll("%", ""), "hex").toString());
}
