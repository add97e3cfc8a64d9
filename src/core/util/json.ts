import type * as z from "zod/mini";

export type JsonObject = Record<string, unknown>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** For text whose being broken needs no explanation. The parser's own message would quote it, secrets and all. */
export function tryParseJson(text: string | undefined): unknown {
  try {
    return text === undefined ? undefined : JSON.parse(text);
  } catch {
    return undefined;
  }
}

export function nestsDeeperThan(value: unknown, levels: number): boolean {
  if (typeof value !== "object" || value === null) return false;
  return levels === 0 || Object.values(value).some((child) => nestsDeeperThan(child, levels - 1));
}

/** For data that is read seldom, where generating zod's fast parser takes longer than it saves. */
export function check<T>(schema: z.ZodMiniType<T>, json: unknown): z.util.SafeParseResult<T> {
  return schema.safeParse(json, { jitless: true });
}

/** Those of one item or a list that fit the schema. */
export function validOnes<T>(schema: z.ZodMiniType<T>, items: unknown): T[] {
  return [items].flat().flatMap((item) => check(schema, item).data ?? []);
}
