import { type Document, type Flaw, flawAt } from "../config-file";
import type { Node } from "../jsonc";
import type { Level } from "../levels";
import { type Member, quoted } from "../members";
import type { Mode, Outline } from "./config";
import { isRemark } from "./vocabulary";

/** The extension that a part of the file is about. The top of the file has none. */
export interface Scope {
  extension?: string;
  /** Absent for an extension that is not installed. */
  entries?: Outline["entries"];
  /** Its name has a slip. What it says can then only hide, and yields to the extension's own "enabled". */
  isGuess?: boolean;
  /** It could not be read. What it is taken to say counts only where that allows less. */
  isUnclear?: boolean;
}

type Setting =
  | { field: "mode"; mode: Mode }
  | { field: "enabled"; isOn: boolean }
  | { field: "tools" | "commands"; names: string[] }
  | { field: "confirm"; id: string; level: Level };

/** What one member of the file says of one setting. */
export type Claim = Scope & Setting & { node: Node };

/** Collects what a tools.json says, and where it departs from the schema. */
export class Claims {
  readonly all: Claim[] = [];
  readonly flaws: Flaw[] = [];

  constructor(
    readonly document: Document,
    readonly installed: Outline[],
  ) {}

  add(scope: Scope, node: Node, setting: Setting): void {
    this.all.push({ ...scope, ...setting, node });
  }

  /** What is read for a guess has been noted as the file has it. */
  note({ isGuess }: Scope, node: Node, message: string, more?: Partial<Flaw>): void {
    if (!isGuess) this.flaws.push({ ...flawAt(this.document, node, message), ...more });
  }

  noteUnknown(scope: Scope, { key, value, node }: Member): void {
    const advice = 'Remove it, or begin it with "_" if it is a note of your own';
    this.note(scope, node, `${quoted(key)} is no setting, and has no effect. ${advice}.`, {
      isLeftover: isRemark(value),
    });
  }

  /** Fails closed for one extension or one of its lists, or for all extensions, those installed later too. */
  hide(scope: Scope, node: Node, reason: string, field?: "tools" | "commands"): void {
    const { extension } = scope;
    const setting: Setting = field ? { field, names: [] } : { field: "enabled", isOn: false };
    for (const name of extension === undefined ? this.installed.map(({ name }) => name) : [extension])
      this.add({ ...scope, extension: name, isUnclear: true }, node, setting);
    if (extension === undefined) this.add({ isUnclear: true }, node, { field: "mode", mode: "allowlist" });
    const hidden = field ? `the ${field} of ${extension} are` : `${extension ?? "every extension"} is`;
    this.note(scope, node, `${reason}. Until then ${hidden} hidden.`, { withholds: true });
  }
}
