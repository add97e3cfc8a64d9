import { join } from "node:path";
import * as z from "zod/mini";
import type { Paths } from "../../../core/settings/paths";
import { Store } from "../../../core/settings/store";
import { ifDiskAllows } from "../../../core/system/disk";
import { LIMITS } from "../../../core/util/limits";
import { FIXED_LAYOUTS, type FixedLayout } from "../../../core/util/product";

const schema = z.object({
  held: z.array(z.object({ key: z.string(), layout: z.enum(FIXED_LAYOUTS), at: z.number() })),
});

/** How exact the time of a last use is. */
const NOTE_INTERVAL_MS = 60_000;

/** What `auto` chose for clients that have no session. It lasts as one would: over a restart, until they are idle. */
export class HeldLayouts {
  readonly #store: Store<z.infer<typeof schema>>;
  #held: z.infer<typeof schema>["held"];

  constructor(paths: Paths) {
    this.#store = new Store(join(paths.state, "layouts.json"), schema, { durable: false });
    this.#held = this.#store.read()?.held ?? [];
  }

  get(key: string): FixedLayout | undefined {
    return this.#within(LIMITS.sessionIdleMs, key);
  }

  hold(key: string, layout: FixedLayout): void {
    if (this.#within(NOTE_INTERVAL_MS, key) === layout) return;
    const others = this.#held.filter((one) => one.key !== key);
    this.#held = [{ key, layout, at: Date.now() }, ...others].slice(0, LIMITS.sessions);
    ifDiskAllows(() => this.#store.write({ held: this.#held }));
  }

  #within(ageMs: number, key: string): FixedLayout | undefined {
    return this.#held.find((one) => one.key === key && Date.now() - one.at < ageMs)?.layout;
  }
}
