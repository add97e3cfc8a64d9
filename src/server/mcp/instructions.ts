import type { Extension } from "../../core/catalog/extension";
import { clip, joinPresent, oneLine } from "../../core/util/text";
import { type Layout, type Style, VISIBLE_LENGTH } from "./layouts/layout";

/** All that can be said without knowing what the client may use. */
export const PURPOSE =
  "RayBridge runs the Raycast extensions on the user's Mac, with the user's own accounts and data. Use it for tasks in their apps.";

/** A server's `instructions`. Codex may keep only 512 characters, so what matters most comes first. */
export function instructionsFor(exposed: Extension[], layout: Layout, { isBrief }: Style): string {
  if (exposed.length === 0) return `${PURPOSE} No extension is turned on for this client at present.`;

  const titles = exposed.map(({ title }) => clip(oneLine(title), 40));
  // Until a tool is searched for, Codex shows only the first line.
  const head = `${PURPOSE} ${layout.usage}${isBrief ? " " : "\n"}Extensions: ${titles.join(", ")}.`;
  const details = exposed.flatMap(({ description }, index) =>
    description ? [`- ${titles[index]}: ${clip(oneLine(description), 100)}`] : [],
  );
  const whole = joinPresent([head, ...details], "\n");
  return whole.length <= VISIBLE_LENGTH ? whole : clip(head, VISIBLE_LENGTH);
}
