import { wordsOf } from "../../core/util/names";
import type { Run } from "./run";

/** By the words in their names, keys that the user would not look for: caches, ranking and bookkeeping. */
const INCIDENTAL =
  /cache|frecen|\b(recent|timestamp|expir|migrat|onboard|telemetry|analytics)|\b(etag|version|last|has|ttl|(fetched|updated|synced) at)\b/;
/** These matter when they are missing, and not when they are used or renewed. */
const CREDENTIAL = /token|credential|cookie|auth(?!or)|api ?key|(secret|password|session)\b/;

const SEPARATE =
  "This used RayBridge's own storage for the extension, which is separate from Raycast's: what is saved in one does not show in the other.";
const IN_RAYCAST = ' To use Raycast\'s, pass "inRaycast": true.';

/** The entries that have told of their reading. A worker lasts for a spell of calls, and once in that is enough. */
const told = new Set<string>();

export function noteWrite(run: Run, key: string): void {
  const words = wordsOf(key).join(" ");
  if (!INCIDENTAL.test(words) && !CREDENTIAL.test(words)) tell(run);
}

export function noteRead(run: Run, key: string, isFound: boolean): void {
  const { file } = run.job.entry;
  const words = wordsOf(key).join(" ");
  if (INCIDENTAL.test(words) || (isFound && CREDENTIAL.test(words)) || told.has(file)) return;
  told.add(file);
  tell(run);
}

function tell(run: Run): void {
  run.note(run.job.entry.mode === "tool" ? SEPARATE : SEPARATE + IN_RAYCAST);
}
