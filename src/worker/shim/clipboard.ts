import type { Clipboard } from "@raycast/api";
import { isObject } from "../../core/util/json";
import { runAutomation, runProgram } from "../../core/system/programs";
import { gate } from "../effects/gate";
import { absolutePath } from "./files";
import { paste } from "./paste";
import type { Run } from "./run";
import { fromMac } from "./selection";
import { unavailableError } from "./unavailable";
import { usageOf } from "./usage";

type Content = string | number | Clipboard.Content;
type Parts = { text?: string; html?: string; file?: string };

const CONCEALED = "org.nspasteboard.ConcealedType";
// pbcopy and pbpaste know plain text only.
const WRITE = `
  const board = $.NSPasteboard.generalPasteboard;
  board.clearContents;
  if (input.file) board.writeObjects($([$.NSURL.fileURLWithPath(input.file)]));
  if (input.html) board.setStringForType(input.html, "public.html");
  if (input.text) board.setStringForType(input.text, "public.utf8-plain-text");
  if (input.concealed) board.setStringForType("", "${CONCEALED}");`;
// Finder refers to a file by its id, which no extension can open.
const READ = `
  const board = $.NSPasteboard.generalPasteboard;
  let file = board.stringForType("public.file-url").js;
  if (file && file.startsWith("file:///.file/id=")) file = $.NSURL.URLWithString(file).filePathURL.absoluteString.js;
  const isConcealed = (board.pasteboardItems.js || []).some((item) => item.types.js.some((type) => type.js === "${CONCEALED}"));
  return { file, html: board.stringForType("public.html").js, isConcealed };`;

const UNCHANGED = `The Mac's clipboard is unchanged, since "text" stands in for it. "copy": true copies to it too.`;

export interface ClipboardApi extends Record<keyof typeof Clipboard, unknown> {
  copy(content: Content, options?: Clipboard.CopyOptions): Promise<void>;
  paste(content: Content): Promise<void>;
}

/** The Mac's clipboard, or, once the client has given `text`, one that only this run sees. */
export function createClipboard(run: Run): ClipboardApi {
  return {
    copy: (content, options) =>
      run.perform(() => copy(run, partsOf(content), Boolean(options?.concealed || options?.transient))),
    paste: (content) =>
      run.perform(async () => {
        const parts = partsOf(content);
        handOver(run, parts);
        await paste(run, wordsOf(parts), () => writeToMac(run, parts));
      }),
    clear: () =>
      run.perform(async () => {
        if (run.clipboard === undefined) await writeToMac(run, { text: "" });
        else run.clipboard = "";
      }),
    readText: async (options?: { offset?: number }) => (await read(run, options?.offset)).text || undefined,
    read: (options?: { offset?: number }) => read(run, options?.offset),
  };
}

/** Comes before anything is said about the content. True if it is concealed. */
function handOver(run: Run, { text, html }: Parts, isMarked = false): boolean {
  const usage = usageOf(run);
  const isConcealed = isMarked || usage.isActionSecret;
  usage.hasHandedOver = true;
  if (isConcealed) for (const part of [text, html]) run.conceal(String(part ?? ""));
  return isConcealed;
}

async function copy(run: Run, parts: Parts, isMarked: boolean): Promise<void> {
  const isConcealed = handOver(run, parts, isMarked);
  const reachesMac = run.clipboard === undefined || run.input.copy;
  if (run.clipboard !== undefined) run.clipboard = wordsOf(parts);
  if (reachesMac) await writeToMac(run, parts, isConcealed);
  else run.note(UNCHANGED);
  run.report("effect", isConcealed ? "Copied concealed content" : `Copied: ${wordsOf(parts)}`);
}

function partsOf(content: Content): Parts {
  if (typeof content !== "object") return { text: String(content) };
  return "file" in content ? { file: absolutePath(content.file) } : content;
}

function wordsOf({ text, file, html }: Parts): string {
  return String(text ?? file ?? html ?? "");
}

/** A secret is marked as one however it gets here, so that clipboard managers and later calls leave it alone. */
async function writeToMac(run: Run, parts: Parts, isConcealed = false): Promise<void> {
  const concealed = isConcealed || run.secrets.within(wordsOf(parts)).length > 0;
  if (concealed || parts.file || parts.html) await runAutomation(WRITE, { ...parts, concealed });
  else await runProgram("pbcopy", [], { input: parts.text });
  gate.report({ kind: "copy" });
}

async function read(run: Run, offset = 0): Promise<Parts> {
  usageOf(run).standIns.add("text");
  if (run.clipboard !== undefined) return { text: offset > 0 ? "" : run.clipboard };
  if (offset > 0) throw run.refuse(unavailableError("Clipboard history", "only Raycast keeps it"));

  const [text, rich] = await Promise.all([
    fromMac(run, "clipboard", () => runProgram("pbpaste", [])),
    run.perform(() => runAutomation(READ)),
  ]);
  const { isConcealed, ...more } = isObject(rich) ? rich : {};
  if (isConcealed) run.conceal(text);
  // Otherwise an answer about whatever was there could pass for one about what the client had in mind.
  if (text && run.job.entry.mode !== "tool") run.note("The command read the Mac's clipboard.");
  return { text, ...more };
}
