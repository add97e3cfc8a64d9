import { join } from "node:path";
import * as z from "zod/mini";
import type { Paths } from "../settings/paths";
import { Store } from "../settings/store";
import { LAYOUT_NAMES } from "../util/product";
import type { App } from "./apps";

const undo = z.object({
  offset: z.number(),
  inserted: z.string(),
  removed: z.string(),
  /** Someone else's entry, which had the name before. */
  replaced: z.optional(z.unknown()),
});

const schema = z.object({
  /** From the home folder. */
  file: z.string(),
  client: z.string(),
  /** The outermost of the file and its folders that did not exist. */
  created: z.optional(z.string()),
  undo: z.optional(undo),
  /** What the entry asks for. Absent in receipts from before there was `auto`. */
  format: z.optional(z.object({ layout: z.optional(z.enum(LAYOUT_NAMES)), brief: z.optional(z.boolean()) })),
});

export type Undo = z.infer<typeof undo>;

/** What connecting an app has changed, so that disconnecting can put it back. */
export type Receipt = z.infer<typeof schema>;

export function receiptStore(paths: Paths, app: App): Store<Receipt> {
  return new Store(join(paths.state, "installed", `${app.id}.json`), schema);
}
