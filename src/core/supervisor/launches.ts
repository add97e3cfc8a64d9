import { join } from "node:path";
import * as z from "zod/mini";
import { readIfPresent } from "../system/files";
import type { Paths } from "../settings/paths";
import { Store } from "../settings/store";
import { clip, oneLine } from "../util/text";

const schema = z.object({
  fingerprint: z.string(),
  /** Stands on the server's command line, which is how its pid is proven to be ours. */
  instance: z.string(),
  pid: z.optional(z.int().check(z.positive())),
  at: z.number(),
  /** Launches in a row that gave no lasting server. */
  count: z.number(),
  error: z.optional(z.string()),
});

/** The latest attempt to start the server. */
export type Launch = z.infer<typeof schema>;

const FREE_LAUNCHES = 3;
const BACKOFF_MS = { first: 60_000, last: 15 * 60_000 };

export function launchStore(paths: Paths): Store<Launch> {
  return new Store(join(paths.state, "launch.json"), schema, { durable: false });
}

export function nextLaunchAt({ at, count }: Launch): number {
  return count < FREE_LAUNCHES ? 0 : at + Math.min(BACKOFF_MS.first * 2 ** (count - FREE_LAUNCHES), BACKOFF_MS.last);
}

/** Why the last server ended, as far as it could tell. */
export function crashReason(paths: Paths): string {
  const lines = readIfPresent(paths.crashLog)?.toString().split("\n") ?? [];
  const telling = lines.find((line) => /^(\w*Error|FATAL ERROR)\b/.test(line));
  return telling
    ? `The server crashed: ${clip(oneLine(telling), 300)}`
    : "The server ended unexpectedly, or was killed.";
}
