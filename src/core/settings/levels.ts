/** How much the user is asked, from the least to the most. */
export const LEVELS = ["skip", "ask", "changes", "always"] as const;

export type Level = (typeof LEVELS)[number];

/** Where nothing is set. */
export const DEFAULT_LEVEL: Level = "ask";

/** Each completes "RayBridge asks …". */
export const LEVEL_MEANINGS: Record<Level, string> = {
  skip: "never",
  ask: "only where an extension's author marked it, and before a paste",
  changes: "before a call changes anything",
  always: "before every call and action",
};

export function isAtLeast(level: Level, least: Level): boolean {
  return LEVELS.indexOf(level) >= LEVELS.indexOf(least);
}

export function stricter(level: Level, other: Level | undefined): Level {
  return other && isAtLeast(other, level) ? other : level;
}
