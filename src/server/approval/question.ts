import { isTool } from "../../core/catalog/extension";
import { DEFAULT_CLIENT } from "../../core/clients/records";
import { describeAction } from "../../core/history/entry";
import { filterInput } from "../../core/history/input";
import { wordWish } from "../../core/history/words";
import type { Question } from "../../core/messages/job";
import type { Secrets } from "../../core/util/secrets";
import { clip, count, joinPresent, oneLine } from "../../core/util/text";
import { type Caller, nameOf, type Target } from "../calls/caller";
import type { ActUnderWay } from "./acts";
import type { Matter } from "./policy";

export interface Setting {
  target: Target;
  caller: Pick<Caller, "client" | "program">;
  secrets: Secrets;
}

const MAX_DETAILS = 30;
const LENGTHS = { effect: 2000, title: 1000, input: 2000, detail: 500, name: 200 };

/**
 * The question in lines. Outside text never breaks one, so it cannot pose as another.
 * `coversChanges`: a yes allows more than the author may have described, so the whole act is shown.
 */
export function wordQuestion(setting: Setting, act: ActUnderWay, matter: Matter, coversChanges: boolean): string {
  const { target, caller, secrets } = setting;
  const redact = (text: string): string => secrets.redact(text);
  const { title, details, isDestructive } = gistOf(target, act, matter, redact);
  const script = matter.kind === "change" && matter.effect.kind === "program" && matter.effect.script?.trim();
  const lines = [
    (coversChanges || caller.client.id !== DEFAULT_CLIENT.id) && wordAsker(caller),
    `${oneLine(target.extension.title)}: ${fit(title, LENGTHS.title)}`,
    ...details
      .slice(0, MAX_DETAILS)
      .map((line) => fit(line, matter.kind === "change" ? LENGTHS.effect : LENGTHS.detail)),
    !!script && `Script: ${fit(showBreaks(redact(script)), LENGTHS.effect)}`,
    details.length > MAX_DETAILS && `(${count(details.length - MAX_DETAILS, "more line")} not shown)`,
    isDestructive && "This is marked as destructive.",
    ...(coversChanges ? ["", ...wordAct(target, act, redact)] : []),
  ];
  return lines.filter((line) => line !== false).join("\n");
}

/** What is asked, without who asks and with which input. `filter` comes before any cut, which would split a secret. */
export function gistOf(
  { entry }: Target,
  act: ActUnderWay,
  matter: Matter,
  filter: (text: string) => string,
): Question {
  switch (matter.kind) {
    case "author":
      return { ...matter.question, title: filter(matter.question.title), details: matter.question.details.map(filter) };
    case "paste": {
      const details = [`Text: ${showBreaks(filter(matter.text))}`];
      return { title: `Paste this into ${matter.application}?`, details, isDestructive: false };
    }
    case "change": {
      // The first is often a mere preliminary, such as a look at the shell's environment.
      const title = `Allow "${filter(act.action ?? entry.title)}" to make changes? The first is:`;
      return { title, details: [showBreaks(wordWish(matter.effect, filter))], isDestructive: false };
    }
    case "start": {
      const isDestructive = !!matter.isDestructive;
      if (act.action === undefined)
        return { title: `${entry.mode === "view" ? "Open" : "Run"} ${entry.title}?`, details: [], isDestructive };
      const details = [`In ${entry.title}`, ...(act.item ? [`Item: ${filter(act.item)}`] : [])];
      return { title: `${filter(act.action)}?`, details, isDestructive };
    }
  }
}

/** The default key could be anyone's, so the program's own name for itself is all that there is to go by. */
function wordAsker({ client, program }: Setting["caller"]): string {
  const claim = client.id === DEFAULT_CLIENT.id && program && `, which calls itself ${quote(clip(program, 60))}`;
  return joinPresent([`Asked by the client "${client.name}"`, claim], "");
}

function wordAct(target: Target, { action, item, input }: ActUnderWay, redact: (text: string) => string): string[] {
  const { entry } = target;
  const given = JSON.stringify(filterInput(input, { entry, rewrite: redact, isFilledIn: () => action !== undefined }));
  const name = (text: string): string => quote(fit(redact(text), LENGTHS.name)).slice(1, -1);
  const whole = action !== undefined ? "action" : isTool(entry) ? "call" : "command, apart from its actions,";
  return [
    `${isTool(entry) ? "Tool" : "Command"}: ${oneLine(`${entry.title} (${nameOf(target)})`)}`,
    ...(action === undefined ? [] : [`Action: ${describeAction({ action: name(action), item: item && name(item) })}`]),
    ...(given && given !== "{}" ? [`Input: ${fit(given, LENGTHS.input)}`] : []),
    `A yes covers all that this ${whole} goes on to change.`,
  ];
}

/** In a shell or a terminal, a line break starts another command. */
function showBreaks(text: string): string {
  return text.replace(/[\n\r\u2028\u2029]+/g, " ⏎ ");
}

function quote(text: string): string {
  return JSON.stringify(oneLine(text));
}

/** One line. Of a long one it keeps both ends, and says that there is more. */
function fit(text: string, length: number): string {
  const line = oneLine(text);
  if (line.length <= length) return line;
  return `${line.slice(0, length / 2)} [… ${line.length - length} CHARACTERS NOT SHOWN …] ${line.slice(-length / 2)}`;
}
