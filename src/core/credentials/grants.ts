import { join } from "node:path";
import * as z from "zod/mini";
import { listIfPresent } from "../system/files";
import { dataFolder, type Paths } from "../settings/paths";
import { Store } from "../settings/store";
import { fileName } from "../util/names";
import { isExpired, type Provider, type Tokens } from "../messages/oauth";

/** The bridge's own sign-in to one provider, for one extension. */
export interface Grant {
  provider: Provider;
  tokens?: Tokens;
  /** Raycast's tokens from before this time do not count either. */
  removedAt?: number;
}

const text = z.optional(z.string());
const tokens = z.object({
  accessToken: z.string(),
  refreshToken: text,
  idToken: text,
  expiresIn: z.optional(z.number()),
  scope: text,
  updatedAt: z.number(),
});
const schema: z.ZodMiniType<Grant> = z.object({
  provider: z.object({ id: z.string(), name: z.string(), redirectMethod: z.catch(z.string(), "web") }),
  tokens: z.optional(tokens),
  removedAt: z.optional(z.number()),
});

export function grantStore(paths: Paths, extension: string, provider: Provider): Store<Grant> {
  return new Store(join(folderOf(paths, extension), `${fileName(provider.id)}.json`), schema);
}

export function readGrants(paths: Paths, extension: string): Grant[] {
  const folder = folderOf(paths, extension);
  return listIfPresent(folder)
    .filter((name) => name.endsWith(".json"))
    .flatMap((name) => new Store(join(folder, name), schema).read() ?? []);
}

export function signOut(paths: Paths, extension: string, provider: Provider): void {
  grantStore(paths, extension, provider).write({ provider, removedAt: Date.now() });
}

/** What a call found out before this time is outdated. */
export function changedAt(grants: Grant[], providerId: string): number {
  const grant = grants.find(({ provider }) => provider.id === providerId);
  return grant?.tokens?.updatedAt ?? grant?.removedAt ?? 0;
}

/** Whether the tokens work now, or can be refreshed. */
export function isUsable(tokens: Tokens | undefined): tokens is Tokens {
  return !!tokens && (!!tokens.refreshToken || !isExpired(tokens));
}

function folderOf(paths: Paths, extension: string): string {
  return join(dataFolder(paths, extension), "tokens");
}
