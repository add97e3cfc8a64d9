import { existsSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod/mini";
import { oauthUseOf } from "../catalog/code";
import type { Extension } from "../catalog/extension";
import type { Paths } from "../settings/paths";
import { Store } from "../settings/store";

const usersSchema = z.object({ modifiedAt: z.number(), wrapped: z.array(z.string()), own: z.array(z.string()) });
const schema = z.object({ folders: z.record(z.string(), usersSchema) });

/** The ids of an extension's tools and commands that use OAuth, by how they do. */
export type OAuthUsers = z.infer<typeof usersSchema>;

/** Each extension with its users of OAuth. Finding them means reading their code, so the answer is kept. */
export function findOAuthUsers(paths: Paths, extensions: Extension[]): [Extension, OAuthUsers][] {
  const store = new Store(join(paths.state, "oauth-users.json"), schema, { durable: false });
  const known = new Map(Object.entries(store.read()?.folders ?? {}));
  const scans = new Map([...known].filter(([folder]) => existsSync(folder)));
  const found = extensions.map((extension): [Extension, OAuthUsers] => {
    const kept = scans.get(extension.folder);
    const users = kept?.modifiedAt === extension.modifiedAt ? kept : scan(extension);
    scans.set(extension.folder, users);
    return [extension, users];
  });
  if (scans.size !== known.size || [...scans].some(([folder, users]) => known.get(folder) !== users))
    store.write({ folders: Object.fromEntries(scans) });
  return found;
}

function scan({ entries, modifiedAt }: Extension): OAuthUsers {
  const users: OAuthUsers = { modifiedAt, wrapped: [], own: [] };
  for (const entry of entries) {
    const use = oauthUseOf(entry);
    if (use) users[use].push(entry.id);
  }
  return users;
}
