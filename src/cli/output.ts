import { styleText } from "node:util";
import { printable } from "../core/util/text";

type Style = "bold" | "dim" | "red" | "yellow" | "green" | "cyan";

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
