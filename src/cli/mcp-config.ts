import { CLIENTS, snippetFor } from "../core/clients/clients";
import { connectionsTo } from "../core/clients/connection";
import { suggest } from "../core/util/text";
import type { Context } from "./context";
import { UsageError } from "./flags";
import { print } from "./output";

export function mcpConfig({ paths, bundle }: Context, id: string, { local }: { local?: boolean }): void {
  const client = CLIENTS.find((candidate) => candidate.id === id);
  const ids = CLIENTS.map((one) => one.id);
  if (!client) throw new UsageError(`Unknown client "${id}". ${suggest(id, ids)}`);
  const connection = connectionsTo(paths, bundle).at(local ? -1 : 0);
  if (connection) print(snippetFor(client, connection));
  process.stderr.write(`Add this to ${client.place}.\n`);
}
