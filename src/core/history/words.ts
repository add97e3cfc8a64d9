import type { Effect, Failure } from "../messages/effect";
import { joinPresent, quoteForShell } from "../util/text";

const PAST = {
  Run: "Ran",
  Load: "Loaded",
  Start: "Started",
  Send: "Sent",
  Connect: "Connected",
  Write: "Wrote",
  Move: "Moved",
  Remove: "Removed",
  Open: "Opened",
  Paste: "Pasted",
  Copy: "Copied",
  Read: "Read",
};
const SHELL = /^(\/bin\/)?(sh|bash|zsh)$/;

/** Rewrites outside text before it is quoted, which would change how a secret in it is spelled. */
type Filter = (text: string) => string;

/** An effect as something to do, such as "Run: kill 42". */
export function wordWish(effect: Effect, filter: Filter): string {
  return wordsOf(effect, filter).join("");
}

/** An effect as something done, such as "Ran: kill 42". */
export function wordDeed(effect: Effect, filter: Filter): string {
  const [verb, rest] = wordsOf(effect, filter);
  return PAST[verb] + rest;
}

export function wordFailure(failure: Failure): string {
  if ("status" in failure) return `status ${failure.status}`;
  if ("exitCode" in failure) return `exit code ${failure.exitCode}`;
  return "code" in failure ? failure.code : `ended by ${failure.signal}`;
}

function wordsOf(effect: Effect, filter: Filter): [verb: keyof typeof PAST, rest: string] {
  const say = (verb: keyof typeof PAST, ...parts: (string | undefined)[]): [keyof typeof PAST, string] => [
    verb,
    ` ${filter(joinPresent(parts, " "))}`,
  ];
  switch (effect.kind) {
    case "program":
      return ["Run", `: ${filter(commandLineOf(effect.command.map(filter)))}`];
    case "add-on":
      return say("Load", "the native add-on", effect.file);
    case "worker":
      return say("Start", "a thread that is not watched", effect.file && `(${effect.file})`);
    case "signal":
      return say("Send", `${effect.signal} to process ${effect.pid}`);
    case "request":
      return say("Send", effect.method, effect.address, effect.operation && `(${effect.operation})`);
    case "connection":
      return say("Connect", "to", effect.address);
    case "file":
      if (effect.verb === "write" || effect.verb === "remove")
        return say(effect.verb === "write" ? "Write" : "Remove", effect.path);
      return say("Move", effect.path, `to ${effect.verb === "trash" ? "the Trash" : (effect.to ?? "another place")}`);
    case "open":
      return say("Open", effect.target, effect.application && `with ${effect.application}`);
    case "paste":
      return say("Paste", "into", effect.application ?? "the app in front");
    case "window":
      return say("Move", "a window");
    case "copy":
      return say("Copy", "to the clipboard");
    case "storage":
      return say(effect.verb === "read" ? "Read" : "Write", `its ${effect.store}`);
  }
}

function commandLineOf(command: string[]): string {
  const [program = "", flag, script, ...more] = command;
  const isScript = SHELL.test(program) && flag === "-c" && script !== undefined && more.length === 0;
  return isScript ? script : command.map(quoteForShell).join(" ");
}
