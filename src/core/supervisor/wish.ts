import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import * as z from "zod/mini";
import { readApiKey, writeNewApiKey } from "../settings/api-key";
import { ifDiskAllows } from "../system/disk";
import { stampOf } from "../system/files";
import type { Bundle, Paths } from "../settings/paths";
import { checkOptions, DEFAULT_OPTIONS, type ServerOptions, serverOptionsSchema } from "../settings/server-options";
import { Store } from "../settings/store";
import { sha256 } from "../util/names";
import { isMarkedStopped, markStopped, removeStopMark } from "./stop-mark";

const schema = z.object({
  isRunning: z.boolean(),
  /** When the user last asked for a start. That ends any backing off. */
  askedAt: z.number(),
  restarts: z.number(),
  /** From RayBridge's preferences in Raycast. */
  preferences: z.partial(serverOptionsSchema),
  /** From `raybridge start`. They win over the preferences until the server is stopped or a preference changes. */
  flags: z.partial(serverOptionsSchema),
});

/** What the user wants of the detached server. Every change is synchronous, so unloading a command cannot lose it. */
export type Wish = z.infer<typeof schema>;

const STOPPED: Wish = { isRunning: false, askedAt: 0, restarts: 0, preferences: {}, flags: {} };

export function readWish(paths: Paths): Wish {
  return withStopMark(paths, storeOf(paths).read() ?? STOPPED);
}

export function optionsOf({ preferences, flags }: Wish): ServerOptions {
  return { ...DEFAULT_OPTIONS, ...preferences, ...flags };
}

export function apiKeyOf(paths: Paths, wish: Wish): string {
  return wish.flags.apiKey ?? readApiKey(paths);
}

/** Differs whenever a running server has to be replaced. */
export function fingerprintOf(paths: Paths, bundle: Bundle, wish: Wish): string {
  const options = Object.entries(optionsOf(wish)).sort();
  return sha256(JSON.stringify([options, wish.restarts, apiKeyOf(paths, wish), stampOf(bundle.entry)]));
}

export function wishRunning(paths: Paths, flags: Partial<ServerOptions> = {}, { anew = false } = {}): void {
  change(paths, (wish) => ({
    isRunning: true,
    askedAt: Date.now(),
    restarts: wish.restarts + Number(anew),
    flags: { ...wish.flags, ...flags },
  }));
}

/** False if the disk took no note of it in any way. */
export function wishStopped(paths: Paths): boolean {
  if (ifDiskAllows(() => change(paths, () => ({ isRunning: false, flags: {} })))) return true;
  const { isRunning, askedAt } = readWish(paths);
  return !isRunning || markStopped(paths, askedAt);
}

export function notePreferences(paths: Paths, preferences: Partial<ServerOptions>): void {
  if (isDeepStrictEqual(readWish(paths).preferences, preferences)) return;
  change(paths, (wish) => {
    const before = { ...DEFAULT_OPTIONS, ...wish.preferences };
    const changed = Object.entries(preferences).filter(
      ([key, value]) => !isDeepStrictEqual(value, Reflect.get(before, key)),
    );
    // Whatever changed may open the server to the network, so it takes its key back too.
    const outdated = new Set(changed.flatMap(([key]) => [key, "noAuth"]));
    return { preferences, flags: Object.fromEntries(Object.entries(wish.flags).filter(([key]) => !outdated.has(key))) };
  });
}

/** The server checks the key's file on every request, so the old key fails from this moment. */
export function regenerateApiKey(paths: Paths): void {
  writeNewApiKey(paths);
  change(paths, ({ flags }) => ({ flags: { ...flags, apiKey: undefined } }));
}

function change(paths: Paths, edit: (wish: Wish) => Partial<Wish>): void {
  const { askedAt } = readWish(paths);
  storeOf(paths).update((stored = STOPPED) => {
    const wish = withStopMark(paths, stored);
    const changed = { ...wish, ...edit(wish) };
    checkOptions(optionsOf(changed));
    return changed;
  });
  removeStopMark(paths, askedAt);
}

function withStopMark(paths: Paths, wish: Wish): Wish {
  return wish.isRunning && isMarkedStopped(paths, wish.askedAt) ? { ...wish, isRunning: false, flags: {} } : wish;
}

function storeOf(paths: Paths): Store<Wish> {
  return new Store(join(paths.state, "wish.json"), schema);
}
