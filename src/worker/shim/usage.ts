import { SeenItems } from "./seen-items";

/** One thing that a call did with an item of LocalStorage or Cache. */
export interface Touch {
  store: "LocalStorage" | "Cache";
  /** The item's file, or the folder where there was no item at all. */
  file: string;
  verb: "miss" | "hit" | "write" | "remove";
  /** It was the work of a tool, of a command without a view, or of an action: not of a view that was only loading. */
  isActing: boolean;
  /** What was written is, or has as a part, text that the client gave. */
  holdsInput: boolean;
}

/** What a run has made use of. */
export class Usage {
  readonly seen = new SeenItems();
  /** The rest is of the present call alone. */
  readonly standIns = new Set<"text" | "files">();
  readonly touches = new Map<string, Touch>();
  /** It has copied or pasted, whether or not that reached the Mac. */
  hasHandedOver = false;
  /** The action that runs is one whose content a picture would conceal, had it been known beforehand. */
  isActionSecret = false;

  endCall(): void {
    this.standIns.clear();
    this.touches.clear();
    this.hasHandedOver = this.isActionSecret = false;
  }
}

const usages = new WeakMap<object, Usage>();

export function usageOf(run: object): Usage {
  const usage = usages.get(run) ?? new Usage();
  usages.set(run, usage);
  return usage;
}
