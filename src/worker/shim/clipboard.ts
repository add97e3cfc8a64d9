import type { Clipboard } from "@raycast/api";
import { isObject, type JsonObject } from "../../core/util/json";
import { runAppleScript, runAutomation, runProgram } from "../../core/system/programs";
import { absolutePath } from "./files";
import type { Run } from "./run";
import { unavailableError } from "./unavailable";

type Content = string | number | Clipboard.Content;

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
const PASTE = 'tell application "System Events" to keystroke "v" using command down';

export interface ClipboardApi extends Record<keyof typeof Clipboard, unknown> {
  copy(content: Content, options?: Clipboard.CopyOptions): Promise<void>;
  paste(content: Content): Promise<void>;
}

export function createClipboard(run: Run): ClipboardApi {
  return {
    copy: (content, options) =>
      run.perform(async () => {
        const concealed = Boolean(options?.concealed || options?.transient);
        const copied = await write(content, concealed);
        run.report("effect", concealed ? "Copied concealed content" : `Copied: ${copied}`);
      }),
    paste: (content) =>
      run.perform(async () => {
        const pasted = await write(content, false);
        await runAppleScript(PASTE);
        run.report("effect", `Pasted: ${pasted}`);
      }),
    clear: () => run.perform(async () => void (await write("", false))),
    readText: async (options?: { offset?: number }) => (await readText(options?.offset)) || undefined,
    read: async (options?: { offset?: number }) => ({ text: await readText(options?.offset), ...(await readRich()) }),
  };
}

/** Returns the content in words. */
async function write(content: Content, concealed: boolean): Promise<string> {
  const parts: { text?: string; html?: string; file?: string } =
    typeof content !== "object"
      ? { text: String(content) }
      : "file" in content
        ? { file: absolutePath(content.file) }
        : content;
  if (concealed || parts.file || parts.html) await runAutomation(WRITE, { ...parts, concealed });
  else await runProgram("pbcopy", [], { input: parts.text });
  return parts.text ?? parts.file ?? parts.html ?? "";
}

function readText(offset = 0): Promise<string> {
  if (offset > 0) throw unavailableError("Clipboard history", "only Raycast keeps it");
  return runProgram("pbpaste", []);
}

async function readRich(): Promise<JsonObject> {
  const parts = await runAutomation(READ);
  return isObject(parts) ? parts : {};
}
