import { type Document, type Flaw, flawAt } from "../config-file";
import type { Node } from "../jsonc";
import type { Level } from "../levels";
import type { Mode, Outline } from "./config";

/** What one member of the file says of one extension. Several about the same thing all apply. */
export type Claim =
  | { field: "enabled"; value: boolean }
  | { field: "confirm"; value: Level; id: string }
  | { field: "tools" | "commands"; only?: string[]; except?: string[] };

export type Statement = Claim & { node: Node; extension: string; isGuess: boolean };

/** The extension that a part of the file is about. One that is not installed has no entries to go by. */
export interface Subject {
  name: string;
  entries?: Outline["entries"];
  isGuess: boolean;
}

/** Collects what a tools.json says, and where it departs from the documented form. */
export class Statements {
  readonly all: Statement[] = [];
  readonly modes: { node: Node; mode: Mode }[] = [];
  level?: Level;
  readonly flaws: Flaw[] = [];

  constructor(
    readonly document: Document,
    readonly installed: Outline[],
  ) {}

  add({ name, isGuess }: Subject, node: Node, claim: Claim): void {
    this.all.push({ ...claim, node, extension: name, isGuess });
  }

  note(node: Node, message: string, withholds = false): void {
    const flaw = flawAt(this.document, node, message, withholds);
    if (!this.flaws.some(({ line, message }) => line === flaw.line && message === flaw.message)) this.flaws.push(flaw);
  }

  /** Fails closed for one extension. */
  hide(subject: Subject, node: Node, reason: string): void {
    this.add(subject, node, { field: "enabled", value: false });
    if (!subject.isGuess) this.note(node, `${reason}. Until then ${subject.name} is hidden.`, true);
  }

  /** Fails closed for every extension, those that are installed later too. */
  hideAll(node: Node, reason: string): void {
    this.modes.push({ node, mode: "allowlist" });
    for (const { name } of this.installed) this.add({ name, isGuess: false }, node, { field: "enabled", value: false });
    this.note(node, `${reason}. Until then every extension is hidden.`, true);
  }
}
