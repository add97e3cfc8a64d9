import type { Effect } from "../../core/messages/effect";
import type { Question } from "../../core/messages/job";
import { isAtLeast, type Level } from "../../core/settings/levels";

/** What may need a yes. */
export type Matter =
  /** A tool call, an opening or an action, before any of its code runs. */
  | { kind: "start"; isDestructive?: boolean }
  /** A tool's `confirmation`, or a `confirmAlert`. */
  | { kind: "author"; question: Question }
  | { kind: "paste"; application: string; text: string }
  | { kind: "change"; effect: Effect };

/** A no, or the lack of an answer. */
export class Refusal extends Error {
  constructor(
    message: string,
    readonly about: Matter["kind"],
    readonly isDeclined: boolean,
  ) {
    super(message);
  }
}

/** What the user has said so far about one tool call, opening or action. */
export interface Standing {
  isAllowed?: boolean;
  /** The yes came before the act ran, and has neither answered its author nor been used for a change. */
  isFresh?: boolean;
  refusal?: Refusal;
}

export interface Situation {
  level: Level;
  matter: Matter;
  standing: Standing;
  /** The change is one that its view was allowed for merely showing itself. */
  isRoutine: boolean;
  /** Looks at the disk, so only where it decides. */
  isRemembered(): boolean;
}

/** The one rule for whether the user is asked. */
export function decide({ level, matter, standing, isRoutine, isRemembered }: Situation): "allow" | "deny" | "ask" {
  if (!isAtLeast(level, askedFrom(matter)) || isRoutine) return "allow";
  if (standing.refusal && isAtLeast(level, "changes")) return mayAskAfter(standing.refusal, matter) ? "ask" : "deny";
  // The author's first question is the one that was just answered. A later one is about something else.
  const isCovered = matter.kind === "author" ? standing.isFresh : standing.isAllowed;
  return isCovered || isRemembered() ? "allow" : "ask";
}

function askedFrom(matter: Matter): Level {
  if (matter.kind === "start") return matter.isDestructive ? "ask" : "always";
  return matter.kind === "change" ? "changes" : "ask";
}

/** An author may ask about one thing after another, and a no to one is no answer for the next. */
function mayAskAfter({ about, isDeclined }: Refusal, { kind }: Matter): boolean {
  return isDeclined && about === "author" && kind === "author";
}
