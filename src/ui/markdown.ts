import { printable } from "../core/util/text";

/** Outside text for Markdown. Unescaped, it could show a link or load a remote image. */
export function plain(text: string): string {
  return printable(text)
    .replace(/[!-/:-@[-`{-~]/g, "\\$&")
    .replace(/^[ \t]+/gm, "")
    .replaceAll("\n", "  \n");
}

export function codeBlock(text: string, language = ""): string {
  const longest = Math.max(2, ...(text.match(/`+/g) ?? []).map(({ length }) => length));
  const fence = "`".repeat(longest + 1);
  return `${fence}${language}\n${printable(text)}\n${fence}`;
}
