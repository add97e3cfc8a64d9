import { type Command, Option } from "commander";
import { LEVELS } from "../core/settings/levels";
import type { Context } from "./context";
import { repeatable, withFormatFlags, withJson } from "./options";

/** The commands that let clients in. Each loads its own code only when it runs. */
export function addClientCommands(program: Command, context: Context): void {
  withFormatFlags(
    withAccessFlags(withJson(program, "install [client]", "connect a client on this Mac; without one, list them")),
  )
    .option("--replace", 'replace another server that is named "raycast" there')
    .action(async (app, flags) => (await import("./install/command")).install(context, app, flags));
  withJson(program, "uninstall <client>", "disconnect it again").action(async (app, flags) =>
    (await import("./install/command")).uninstall(context, app, flags),
  );
  withAccessFlags(withJson(program, "pair", "make a one-time code that lets Claude or ChatGPT in")).action(
    async (flags) => (await import("./pair")).pair(context, flags),
  );

  const clients = withJson(program, "clients", "list the clients, with their shares and last use");
  // Commander gives a flag that both take to the parent.
  const withParents = <Flags>(flags: Flags): Flags => ({ ...clients.opts(), ...flags });
  clients.action(async (flags) => (await import("./clients")).list(context, flags));
  withAccessFlags(withJson(clients, "add <name>", "make a key for a client")).action(async (name, flags) =>
    (await import("./clients")).add(context, name, withParents(flags)),
  );
  withAccessFlags(withJson(clients, "narrow <name>", "change what a client may use"))
    .option("--all", "give it everything that is exposed again")
    .action(async (name, flags) => (await import("./clients")).narrow(context, name, withParents(flags)));
  withJson(clients, "remove <name>", "end a client's access").action(async (name, flags) =>
    (await import("./clients")).remove(context, name, withParents(flags)),
  );
  withFormatFlags(program.command("mcp-config <client>"))
    .description("print the snippet for a client that `install` lists, or for json")
    .option("--local", "use this Mac's own address, even where others can connect")
    .action(async (client, flags) => (await import("./mcp-config")).mcpConfig(context, client, flags));
}

function withAccessFlags(command: Command): Command {
  return command
    .option("--only <extension[/tool]>", "share just this; repeatable", repeatable)
    .option("--except <extension[/tool]>", "share everything but this; repeatable", repeatable)
    .option("--read-only", "share just the tools that seem only to read: a guess, to be reviewed")
    .addOption(new Option("--confirm <level>", "ask at this level or a stricter one, for this client").choices(LEVELS));
}
