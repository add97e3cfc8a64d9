import * as z from "zod/mini";
import type { Provider } from "../messages/oauth";
import { connectivitySchema } from "../system/connectivity";
import type { FixedLayout, Greeting } from "../util/product";
import { originSchema } from "./origin";

const activity = z.object({
  /** Of its entry in the history. */
  id: z.optional(z.string()),
  name: z.string(),
  client: z.optional(z.string()),
  outcome: z.enum(["ok", "failed", "refused", "cancelled"]),
  durationMs: z.number(),
  at: z.number(),
});

export const statusSchema = z.object({
  pid: z.number(),
  url: z.string(),
  /** Of all that the server was started with. */
  fingerprint: z.string(),
  startedAt: z.number(),
  /** These three are absent from a server of the first release. */
  origin: z.optional(originSchema),
  connectivity: z.optional(connectivitySchema),
  isInUse: z.optional(z.boolean()),
  sessions: z.number(),
  extensions: z.number(),
  tools: z.number(),
  recentCalls: z.catch(z.array(activity), []),
});

export type Activity = z.infer<typeof activity>;
export type Status = z.infer<typeof statusSchema>;

/** What the detached server offers on its private socket, and never on the MCP port. */
export interface Control {
  status(): Status;
  /** The connection closes when the process has ended. */
  stop(): void;
  /** Calls back the other end as an `Authorizer`. Closing the connection cancels. */
  signIn(request: { extension: string; providerId?: string }): Promise<Provider>;
  /** Turns the connection into an MCP session. Older servers give only the client's id, or nothing. */
  attach(request: Greeting & { client?: string }): Promise<{ chosen?: FixedLayout } | string | undefined>;
}
