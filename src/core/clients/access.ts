import * as z from "zod/mini";
import { LEVELS } from "../settings/levels";
import { shareSchema } from "./share";

export const accessSchema = z.object({
  share: shareSchema,
  /** The client's own level of asking. The stricter of this and the one in tools.json holds. */
  confirm: z.optional(z.enum(LEVELS)),
});

/** What the user lets one client do. */
export type Access = z.infer<typeof accessSchema>;

/**
 * An access as a checksum takes it in. With a level, the checksum fails in a release that knows of none, so that
 * release does not admit the client unasked.
 */
export function termsOf({ share, confirm }: Access): unknown {
  return confirm ? { share, confirm } : share;
}
