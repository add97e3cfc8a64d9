import { MenuBarExtra } from "@raycast/api";
import type { ReactNode } from "react";
import { oneLine, printable } from "../../core/util/text";

/** Up to 80 characters, ending at a space where there is one. */
const LINE = /.{1,80}(?=\s|$)|.{1,80}/gu;
const ZERO_WIDTH_SPACE = "\u200b";

/** Text in lines that a menu shows whole. `mark` goes before each that only continues the one above. */
export function wrap(text: string, mark = ""): string[] {
  const paragraphs = printable(text).split("\n");
  return paragraphs.flatMap((one) =>
    (oneLine(one).match(LINE) ?? []).map((line, index) => (index > 0 ? mark : "") + line.trim()),
  );
}

/** Items that only inform. Raycast confuses siblings that are the same, so a repeated line differs unseen. */
export function Lines({ lines }: { lines: string[] }): ReactNode {
  return lines.map((line, index) => (
    <MenuBarExtra.Item key={index} title={line + ZERO_WIDTH_SPACE.repeat(lines.indexOf(line) < index ? index : 0)} />
  ));
}
