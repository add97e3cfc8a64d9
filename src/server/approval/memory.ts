import { addApproval, findApproval, removeApprovals } from "../../core/approvals/answers";
import { idOf } from "../../core/approvals/folder";
import { addQuestion, takeNextTry, type WaitingQuestion } from "../../core/approvals/questions";
import type { Subject } from "../../core/approvals/subject";
import type { Paths } from "../../core/settings/paths";
import { isObject } from "../../core/util/json";
import { LIMITS } from "../../core/util/limits";
import type { Caller, Target } from "../calls/caller";
import type { ActUnderWay } from "./acts";
import type { Matter } from "./policy";

/** Stands for the session of a client whose protocol has none. */
const THIS_PROCESS = `${process.pid}-${performance.timeOrigin}`;

/** A question as it was put. */
export interface Asked {
  act: ActUnderWay;
  matter: Matter;
  text: string;
}

/** What is kept on disk about one client's use of one tool or command. Trouble with the disk never allows or fails. */
export class Memory {
  constructor(
    private readonly paths: Paths,
    private readonly target: Target,
    private readonly caller: Pick<Caller, "client" | "session">,
  ) {}

  isRemembered(act: ActUnderWay): boolean {
    return attempt(() => !!findApproval(this.paths, this.#subjectOf(act), this.caller.session ?? THIS_PROCESS));
  }

  /** False if it could not be saved. */
  remember(act: ActUnderWay, duration: "session" | "always"): boolean {
    const { session: id } = this.caller;
    const session = {
      id: id ?? THIS_PROCESS,
      pid: process.pid,
      endsAt: id ? undefined : Date.now() + LIMITS.sessionIdleMs,
    };
    return attempt(() => addApproval(this.paths, this.#subjectOf(act), duration === "session" ? session : undefined));
  }

  /** Leaves the question in the menu. False if it could not be saved. */
  leaveWaiting(asked: Asked): boolean {
    return attempt(() => addQuestion(this.paths, this.#questionOf(asked)));
  }

  /** False if it could not be saved. */
  allowNextTry(asked: Asked): boolean {
    return attempt(() => addQuestion(this.paths, { ...this.#questionOf(asked), allowedAt: Date.now() }));
  }

  /** Whether this try was allowed. Either way, the question waits in the menu no longer. */
  takeNextTry(asked: Asked): boolean {
    return attempt(() => takeNextTry(this.paths, this.#questionOf(asked).id));
  }

  #subjectOf({ action }: ActUnderWay): Subject {
    const { id: clientId, name: client } = this.caller.client;
    return { clientId, client, extension: this.target.extension.name, tool: this.target.entry.id, action };
  }

  #questionOf({ act, matter, text }: Asked): WaitingQuestion {
    const subject = this.#subjectOf(act);
    const same = JSON.stringify([act.item, act.input, matter], inOrder);
    return { ...subject, id: idOf(subject, same), at: Date.now(), item: act.item, text };
  }
}

export function forgetSession(paths: Paths, id: string): void {
  attempt(() => void removeApprovals(paths, ({ session }) => session?.id === id));
}

/** A model that tries again may write the same input in another order. */
function inOrder(_key: string, value: unknown): unknown {
  return isObject(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;
}

function attempt(work: () => boolean | void): boolean {
  try {
    return work() ?? true;
  } catch {
    return false;
  }
}
