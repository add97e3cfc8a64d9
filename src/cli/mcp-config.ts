import { type App, APPS, PLAIN_JSON } from "../core/clients/apps";
import { connectionsTo } from "../core/clients/connection";
import { fixedFormat, withFlags } from "../core/clients/formats";
import { describePlace } from "../core/clients/places";
import { snippetFor } from "../core/clients/snippets";
import type { Format } from "../core/util/product";
import { suggest } from "../core/util/text";
import type { Context } from "./context";
import { UsageError } from "./flags";
import { print } from "./output";

export function mcpConfig({ paths, bundle }: Context, id: string, flags: Format & { local?: boolean }): void {
  const app = appNamed(id, [...APPS, PLAIN_JSON]);
  const connection = connectionsTo(paths, bundle).at(flags.local ? -1 : 0);
  if (connection) print(snippetFor(app, { ...connection, format: withFlags(fixedFormat(paths, app), flags) }));
  process.stderr.write(`Add this to ${describePlace(paths, app)}.\n`);
}

/** By its id or its title, whatever the hyphens, spaces and capitals. */
export function appNamed(name: string, apps: App[]): App {
  const bare = (text: string): string => text.toLowerCase().replace(/[\s-]/g, "");
  const app = apps.find(({ id, title, aliases = [] }) => [id, title, ...aliases].map(bare).includes(bare(name)));
  const ids = apps.map(({ id }) => id);
  if (!app) throw new UsageError(`Unknown client "${name}". ${suggest(name, ids)}`);
  return app;
}
