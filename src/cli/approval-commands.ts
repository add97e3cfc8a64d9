import { Argument, type Command } from "commander";
import { LEVEL_MEANINGS, LEVELS } from "../core/settings/levels";
import type { Context } from "./context";
import { withJson } from "./options";

const LEVELS_HELP = LEVELS.map((level) => `  ${level.padEnd(9)}${LEVEL_MEANINGS[level]}`).join("\n");

/** The commands that set when the user is asked, and show what was done. Each loads its own code only when it runs. */
export function addApprovalCommands(program: Command, context: Context): void {
  withJson(program, "confirm", "set when RayBridge asks you, for all or for the names")
    .addArgument(new Argument("<level>").choices(LEVELS))
    .argument("[extension[/tool]...]")
    .addHelpText("after", `\nRayBridge asks:\n${LEVELS_HELP}`)
    .action(async (level, names, flags) => (await import("./confirm")).confirm(context, level, names, flags));
  withJson(program, "history", "show what clients have called, and what it did")
    .option("--client <name>", "just this client's calls")
    .option("--limit <number>", "how many calls to show (20; all with --json)")
    .option("--clear", "remove all calls from the history")
    .option("--on", "keep a history")
    .option("--off", "stop keeping one")
    .action(async (flags) => (await import("./history")).history(context, flags));

  const approvals = withJson(program, "approvals", "list the answers that are remembered")
    .option("--client <name>", "just this client's")
    .action(async (flags) => (await import("./approvals")).list(context, flags));
  withJson(approvals, "remove [id|extension[/tool]...]", "withdraw remembered answers")
    .option("--client <name>", "just this client's")
    .option("--all", "withdraw every one")
    .action(async (names, _flags, command) =>
      (await import("./approvals")).remove(context, names, command.optsWithGlobals()),
    );
}
