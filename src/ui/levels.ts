import { isAtLeast, type Level, LEVEL_MEANINGS, LEVELS } from "../core/settings/levels";
import { levelOf, type Outline, type ToolsConfig } from "../core/settings/tools-config";
import { clip, oneLine } from "../core/util/text";

/** What people get: on a first start, and for each client that they connect, add or pair in Raycast. */
export const SAFE_LEVEL: Level = "changes";

/** Each follows "Ask". */
export const LEVEL_TITLES: Record<Level, string> = {
  skip: "Never",
  ask: "Only Where Marked",
  changes: "Before Changes",
  always: "Always",
};

/** The choice of no level of one's own, in each place that can have one. */
export const INHERITED = {
  extension: "As for All Extensions",
  entry: "As for the Extension",
  client: "As for Any Client",
};

export const UNASKED = "A model can run programs and change things without asking you.";

export function levelChoices(inherited?: string): { level?: Level; title: string; meaning?: string }[] {
  const own = LEVELS.map((level) => ({ level, title: LEVEL_TITLES[level], meaning: describeLevel(level) }));
  return inherited ? [{ title: inherited }, ...own] : own;
}

export function describeLevel(level: Level): string {
  return `RayBridge asks ${LEVEL_MEANINGS[level]}.`;
}

export function describeClientLevel(level: Level | undefined): string {
  if (!level || level === "skip") return "RayBridge asks as it is set to for each extension.";
  return `RayBridge asks ${LEVEL_MEANINGS[level]}, or more where an extension is set to.`;
}

/** Where a model could run programs unasked once everything is exposed. */
export interface Unasked {
  /** The safe level for all would end that, in some extensions at least. */
  canBeHelped: boolean;
  /** A sentence on the extensions whose own levels it would not change. */
  exceptions?: string;
}

export function unaskedAmong(config: ToolsConfig, extensions: Outline[]): Unasked {
  const lowEntries = (within: ToolsConfig): Outline[] =>
    extensions.flatMap((extension) =>
      extension.entries
        .filter(({ id }) => !isAtLeast(levelOf(within, extension.name, id), SAFE_LEVEL))
        .map(() => extension),
    );
  const remaining = lowEntries({ ...config, level: SAFE_LEVEL });
  const titles = clip(oneLine([...new Set(remaining)].map(({ title }) => title).join(", ")), 60);
  return {
    canBeHelped: lowEntries(config).length > remaining.length,
    exceptions: titles ? `You set a lower level for ${titles}, where a model can run programs unasked.` : undefined,
  };
}
