/** Something that a call does outside its worker. It holds no body, header or query string. */
export type Effect =
  /** `script` is what `osascript` has been given to read before its start. It is for the question alone. */
  | { kind: "program"; command: string[]; script?: string }
  | { kind: "add-on"; file: string }
  /** A thread of the extension's own, in which nothing is watched. `file` is absent where it is given as code. */
  | { kind: "worker"; file?: string }
  | { kind: "signal"; signal: string; pid: number }
  /**
   * `only` is set where a request is seen to do no more than read, or renew a token. `operation` is GraphQL's name for
   * it. `step` is told under a seal alone.
   */
  | {
      kind: "request";
      method: string;
      address: string;
      only?: "query" | "refresh";
      operation?: string;
      step?: OAuthStep;
    }
  /** Any other protocol. */
  | { kind: "connection"; address: string }
  | { kind: "file"; verb: "write" | "move" | "trash" | "remove"; path: string; to?: string }
  | { kind: "open"; target: string; application?: string }
  | { kind: "paste"; application?: string }
  /** Moving or resizing a window, which Raycast does for the extension. */
  | { kind: "window" }
  | { kind: "copy" }
  | { kind: "storage"; store: "LocalStorage" | "Cache"; verb: "read" | "write" };

export type OAuthStep = "discovery" | "registration" | "exchange";

/** How an effect went wrong: an HTTP status from 400 on, an error's code such as `ENOTFOUND`, or a program's end. */
export type Failure = { status: number } | { code: string } | { exitCode: number } | { signal: string };

/** `reason` is the message of the error that the extension gets. */
export type Verdict = { isAllowed: true } | { isAllowed: false; reason: string };

/** The bridge's side of a run's effects. */
export interface Watcher {
  /** Without it, only links into Raycast wait for a verdict. */
  holdsChanges: boolean;
  /**
   * Asked for every held change, several at once if they run side by side. An error counts as a refusal. `dropped`
   * aborts if the extension gives the change up, the result is given, or the worker ends. `cause` is the serial of the
   * action that seems to have led to it. A change that was only abandoned still goes ahead if it is allowed.
   */
  mayChange(effect: Effect, dropped: AbortSignal, cause?: number): Promise<Verdict>;
  /** The effect has begun. One that was refused or dropped never does. */
  onEffect(effect: Effect): void;
  /** A host that can't be reached fails as a `connection`, which has not begun. */
  onFailure(effect: Effect, failure: Failure): void;
}

/** What one yes covers. */
export type Act =
  | { kind: "call" }
  | { kind: "opening" }
  /**
   * `step` counts from 1 within the client's call, and `serial` counts a run's actions. A step that only searches,
   * selects or types has no `action`.
   */
  | { kind: "step"; step: number; action?: string; item?: string; isDestructive?: boolean; serial?: number };

const READING_METHODS = ["GET", "HEAD", "OPTIONS"];

export function isChange(effect: Effect): boolean {
  switch (effect.kind) {
    case "request":
      return !effect.only && !READING_METHODS.includes(effect.method);
    case "open":
      return !/^https?:/i.test(effect.target);
    case "copy":
    case "storage":
      return false;
    default:
      return true;
  }
}

/** Such a link can run any command, so the bridge has a say in it at every level. */
export function hasRaycastLink(effect: Effect): boolean {
  if (effect.kind === "open") return /^raycast[\w-]*:/i.test(effect.target);
  return effect.kind === "program" && effect.command.some((word) => /\braycast[\w-]*:\/\//i.test(word));
}
