import { oneLine, printable } from "../core/util/text";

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

export function plainLine(text: string): string {
  return plain(oneLine(text));
}

/** A heading over a list of lines that are Markdown already, or nothing if there are none. */
export function section(title: string, lines: string[]): string | false {
  return lines.length > 0 && `### ${title}\n\n${lines.map((line) => `- ${line}`).join("\n")}`;
}
