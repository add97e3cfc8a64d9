import { addressesOf } from "../core/clients/addresses";
import { clientsOverview, describeLastUse, KINDS } from "../core/clients/overview";
import { addClient, changeClient, damageOf, findClient, removeClient } from "../core/clients/registry";
import { optionsOf, readWish } from "../core/supervisor/wish";
import { oneLine } from "../core/util/text";
import { type AccessFlags, accessFrom, describeAccess, FULL_ACCESS } from "./access-flags";
import type { Context, JsonFlag } from "./context";
import { UsageError } from "./flags";
import { paint, print, printJson } from "./output";

export function list({ paths }: Context, { json }: JsonFlag): void {
  const overview = clientsOverview(paths);
  if (json) return printJson(overview);

  const show = (name: string, facts: string, access: string): void =>
    print(`${paint("bold", oneLine(name))} ${paint("dim", `(${facts})`)}\n    ${oneLine(access)}`);
  show(
    "default",
    `the key in api-key, ${describeLastUse(overview.defaultKey.lastUsedAt)}`,
    describeAccess(FULL_ACCESS),
  );
  for (const { name, kind, lastUsedAt, ...access } of overview.clients)
    show(name, `${KINDS[kind]}, ${describeLastUse(lastUsedAt)}`, describeAccess(access));
  for (const name of overview.damaged) show(name, "damaged", damageOf(name));
}

export function add({ paths }: Context, name: string, flags: JsonFlag & AccessFlags): void {
  const [url] = addressesOf(optionsOf(readWish(paths)));
  const { client, key } = addClient(paths, { name, kind: "key", ...accessFrom(paths, flags) });
  if (flags.json) return printJson({ name, key, url, share: client.share, confirm: client.confirm });
  print(oneLine(`${name} may use ${describeAccess(client)}.`));
  print(`It connects to ${url} with this header. The key is not shown again.\n\nAuthorization: Bearer ${key}`);
}

export function narrow({ paths }: Context, name: string, flags: JsonFlag & AccessFlags & { all?: boolean }): void {
  if (!flags.only && !flags.except && !flags.readOnly && !flags.all && !flags.confirm) {
    throw new UsageError(
      "Say what it may use, with --only EXTENSION[/TOOL], --except EXTENSION[/TOOL], --read-only or --all, or give it a level with --confirm LEVEL.",
    );
  }
  const current = { ...findClient(paths, name), ...(flags.all && FULL_ACCESS) };
  const client = changeClient(paths, name, accessFrom(paths, flags, current));
  if (flags.json) return printJson({ name: client.name, share: client.share, confirm: client.confirm });
  print(oneLine(`${client.name} may use ${describeAccess(client)}.`));
}

export function remove({ paths }: Context, name: string, { json }: JsonFlag): void {
  removeClient(paths, name);
  if (json) return printJson({ removed: name });
  print(oneLine(`${name} has no access any more.`));
}
