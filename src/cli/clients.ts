import { addressesOf } from "../core/clients/addresses";
import { clientsOverview, describeLastUse, KINDS } from "../core/clients/overview";
import { addClient, damageOf, findClient, narrowClient, removeClient } from "../core/clients/registry";
import { describeShare } from "../core/clients/share";
import { optionsOf, readWish } from "../core/supervisor/wish";
import { oneLine } from "../core/util/text";
import type { Context, JsonFlag } from "./context";
import { UsageError } from "./flags";
import { paint, print, printJson } from "./output";
import { type ShareFlags, shareFrom } from "./share-flags";

export function list({ paths }: Context, { json }: JsonFlag): void {
  const overview = clientsOverview(paths);
  if (json) return printJson(overview);

  const show = (name: string, facts: string, share: string): void =>
    print(`${paint("bold", oneLine(name))} ${paint("dim", `(${facts})`)}\n    ${oneLine(share)}`);
  show("default", `the key in api-key, ${describeLastUse(overview.defaultKey.lastUsedAt)}`, describeShare("all"));
  for (const { name, kind, lastUsedAt, share } of overview.clients)
    show(name, `${KINDS[kind]}, ${describeLastUse(lastUsedAt)}`, describeShare(share));
  for (const name of overview.damaged) show(name, "damaged", damageOf(name));
}

export function add({ paths }: Context, name: string, flags: JsonFlag & ShareFlags): void {
  const [url] = addressesOf(optionsOf(readWish(paths)));
  const { client, key } = addClient(paths, { name, kind: "key", share: shareFrom(paths, flags) });
  if (flags.json) return printJson({ name, key, url, share: client.share });
  print(oneLine(`${name} may use ${describeShare(client.share)}.`));
  print(`It connects to ${url} with this header. The key is not shown again.\n\nAuthorization: Bearer ${key}`);
}

export function narrow({ paths }: Context, name: string, flags: JsonFlag & ShareFlags & { all?: boolean }): void {
  if (!flags.only && !flags.readOnly && !flags.all)
    throw new UsageError("Say what it may use, with --only EXTENSION[/TOOL], --read-only or --all.");
  const client = narrowClient(paths, name, shareFrom(paths, flags, flags.all ? "all" : findClient(paths, name).share));
  if (flags.json) return printJson({ name: client.name, share: client.share });
  print(oneLine(`${client.name} may use ${describeShare(client.share)}.`));
}

export function remove({ paths }: Context, name: string, { json }: JsonFlag): void {
  removeClient(paths, name);
  if (json) return printJson({ removed: name });
  print(oneLine(`${name} has no access any more.`));
}
