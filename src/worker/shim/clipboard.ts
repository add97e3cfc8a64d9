import type { Clipboard } from "@raycast/api";
import { isObject, type JsonObject } from "../../core/util/json";
import { runAutomation, runProgram } from "../../core/system/programs";
import { absolutePath } from "./files";
import { paste } from "./paste";
import type { Run } from "./run";
import { fromMac } from "./selection";
import { unavailableError } from "./unavailable";

type Content = string | number | Clipboard.Content;
type Parts = { text?: string; html?: string; file?: string };

// pbcopy and pbpaste know plain text only.
const WRITE = `
  const board = $.NSPasteboard.generalPasteboard;
  board.clearContents;
  if (input.file) board.writeObjects($([$.NSURL.fileURLWithPath(input.file)]));
  if (input.html) board.setStringForType(input.html, "public.html");
  if (input.text) board.setStringForType(input.text, "public.utf8-plain-text");
  if (input.concealed) board.setStringForType("", "org.nspasteboard.ConcealedType");`;
const READ = `
  const board = $.NSPasteboard.generalPasteboard;
  return { file: board.stringForType("public.file-url").js, html: board.stringForType("public.html").js };`;

export interface ClipboardApi extends Record<keyof typeof Clipboard, unknown> {
  copy(content: Content, options?: Clipboard.CopyOptions): Promise<void>;
  paste(content: Content): Promise<void>;
}

/** The Mac's clipboard, or, once the client has given `text`, one that only this run sees. */
export function createClipboard(run: Run): ClipboardApi {
  return {
    copy: (content, options) =>
      run.perform(async () => {
        const parts = partsOf(content);
        const concealed = Boolean(options?.concealed || options?.transient);
        await write(run, parts, concealed);
        run.report("effect", concealed ? "Copied concealed content" : `Copied: ${wordsOf(parts)}`);
        if (run.clipboard !== undefined) run.note(`The Mac's clipboard is unchanged, since "text" stands in for it.`);
      }),
    paste: (content) =>
      run.perform(async () => {
        const parts = partsOf(content);
        await paste(run, wordsOf(parts), () => write(run, parts));
      }),
    clear: () => run.perform(() => write(run, { text: "" })),
    readText: async (options?: { offset?: number }) => (await readText(run, options?.offset)) || undefined,
    async read(options?: { offset?: number }) {
      const text = await readText(run, options?.offset);
      return { text, ...(run.clipboard === undefined && (await readRich())) };
    },
  };
}

function partsOf(content: Content): Parts {
  if (typeof content !== "object") return { text: String(content) };
  return "file" in content ? { file: absolutePath(content.file) } : content;
}

function wordsOf({ text, file, html }: Parts): string {
  return text ?? file ?? html ?? "";
}

async function write(run: Run, parts: Parts, concealed = false): Promise<void> {
  if (run.clipboard !== undefined) run.clipboard = wordsOf(parts);
  else if (concealed || parts.file || parts.html) await runAutomation(WRITE, { ...parts, concealed });
  else await runProgram("pbcopy", [], { input: parts.text });
}

async function readText(run: Run, offset = 0): Promise<string> {
  if (run.clipboard !== undefined) return offset > 0 ? "" : run.clipboard;
  if (offset > 0) throw run.refuse(unavailableError("Clipboard history", "only Raycast keeps it"));
  const text = await fromMac(run, "clipboard", () => runProgram("pbpaste", []));
  // Otherwise an answer about whatever was there could pass for one about what the client had in mind.
  if (text && run.job.entry.mode !== "tool") run.note("The command read the Mac's clipboard.");
  return text;
}

async function readRich(): Promise<JsonObject> {
  const parts = await runAutomation(READ);
  return isObject(parts) ? parts : {};
}
