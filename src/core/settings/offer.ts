import { join } from "node:path";
import * as z from "zod/mini";
import type { Paths } from "./paths";
import { Store } from "./store";
import type { ToolsConfig } from "./tools/config";

const schema = z.object({ changesOfferedAt: z.number() });

/** Whether to offer the level `changes`: the user has neither set a level for all, nor answered the offer. */
export function shouldOfferChanges(paths: Paths, config: ToolsConfig): boolean {
  return config.level === undefined && !storeOf(paths).read();
}

export function noteChangesOffered(paths: Paths): void {
  storeOf(paths).write({ changesOfferedAt: Date.now() });
}

function storeOf(paths: Paths): Store<z.infer<typeof schema>> {
  return new Store(join(paths.state, "offers.json"), schema, { durable: false });
}
