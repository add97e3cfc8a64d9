import { createInterface } from "node:readline";
import { Writable } from "node:stream";
import { importPreferences } from "../core/import/import-preferences";
import { DELETE_ADVICE, wordReport } from "../core/import/report";
import { ExportError } from "../core/import/streams";
import { oneLine } from "../core/util/text";
import type { Context, JsonFlag } from "./context";
import { paint, print, printJson } from "./output";

export async function importExport({ paths }: Context, file: string, { json }: JsonFlag): Promise<void> {
  const report = await importPreferences(paths, file, readPassphrase);
  if (json) return printJson(report);
  const { summary, sections } = wordReport(report);
  print(summary);
  for (const { heading, lines } of sections) {
    print(`\n${paint("bold", heading)}`);
    for (const line of lines) print(`  ${oneLine(line)}`);
  }
  print(`\n${DELETE_ADVICE}`);
}

/** From a prompt that shows nothing of what is typed, or from the first line of stdin. */
async function readPassphrase(): Promise<string> {
  const { stdin, stderr } = process;
  const nowhere = new Writable({ write: (_chunk, _encoding, done) => done() });
  const lines = createInterface({ input: stdin, output: nowhere, terminal: stdin.isTTY === true, historySize: 0 });
  if (stdin.isTTY) stderr.write("The export's passphrase: ");
  const { value } = await lines[Symbol.asyncIterator]().next();
  lines.close();
  stdin.destroy();
  if (stdin.isTTY) stderr.write("\n");
  if (value) return value;
  throw new ExportError("It needs its passphrase, and none was given.");
}
