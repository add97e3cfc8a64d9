/** Something that a call does outside its worker. It holds no body, header or query string. */
export type Effect =
  | { kind: "program"; command: string[] }
  | { kind: "add-on"; file: string }
  | { kind: "signal"; signal: string; pid: number }
  /** `only` is set where a request is seen to do no more than its method allows. `operation` is GraphQL's. */
  | { kind: "request"; method: string; address: string; only?: "query" | "refresh"; operation?: string }
  /** Any other protocol. */
  | { kind: "connection"; address: string }
  | { kind: "file"; verb: "write" | "move" | "trash" | "remove"; path: string; to?: string }
  | { kind: "open"; target: string; application?: string }
  | { kind: "paste"; application?: string }
  | { kind: "copy" }
  | { kind: "storage"; store: "LocalStorage" | "Cache"; verb: "read" | "write" };

/** What one yes covers. */
export type Act =
  | { kind: "call" }
  | { kind: "opening" }
  /** `step` counts from 1 within the client's call. A step that only searches, selects or types has no `action`. */
  | { kind: "step"; step: number; action?: string; item?: string; isDestructive?: boolean };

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
