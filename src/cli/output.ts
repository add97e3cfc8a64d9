import { stripVTControlCharacters, styleText } from "node:util";
import { oneLine, printable } from "../core/util/text";

type Style = "bold" | "dim" | "red" | "yellow" | "green" | "cyan";

const MAX_COLUMN = 44;

export function print(text: string): void {
  process.stdout.write(`${text}\n`);
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value, null, 2));
}

/** Outside text is written as it is to a pipe, and defused for a terminal. */
export function printOutside(stream: NodeJS.WriteStream, text: string): void {
  stream.write(`${stream.isTTY ? printable(text) : text}\n`);
}

export function paint(style: Style, text: string): string {
  const hasColor = process.stdout.isTTY && !process.env.NO_COLOR && process.env.TERM !== "dumb";
  return hasColor ? styleText(style, text) : text;
}

export function checkbox(isOn: boolean): string {
  return isOn ? paint("green", "[x]") : "[ ]";
}

/** In columns. A cell that is far longer than the others pushes only its own row along. */
export function printTable(rows: string[][]): void {
  const widthOf = (cell = ""): number => stripVTControlCharacters(cell).length;
  const widths = rows[0]?.map((_cell, column) =>
    Math.max(0, ...rows.map((row) => widthOf(row[column])).filter((width) => width <= MAX_COLUMN)),
  );
  const pad = (cell: string, column: number): string =>
    cell + " ".repeat(Math.max(0, (widths?.[column] ?? 0) - widthOf(cell)));
  for (const row of rows) print(row.map(pad).join("  ").trimEnd());
}

/** What something needs. That is a warning only where it stands in the way of what is exposed. */
export function remarkOf(text: string, isWarning: boolean): string {
  return isWarning ? paint("yellow", `⚠︎ ${oneLine(text)}`) : text && paint("dim", oneLine(text));
}
