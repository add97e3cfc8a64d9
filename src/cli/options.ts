import { type Command, Option } from "commander";
import { LAYOUT_NAMES } from "../core/util/product";

/** Adds a command that takes `--json`. */
export function withJson(parent: Command, usage: string, description: string): Command {
  return parent.command(usage).description(description).option("--json", "print JSON");
}

export function withFormatFlags(command: Command): Command {
  return command
    .addOption(new Option("--layout <layout>", "how tools are presented; auto implies --brief").choices(LAYOUT_NAMES))
    .option("--brief", "keep results short; read_result gets the rest");
}

/** Collects the values of a flag that may be given several times. */
export function repeatable(value: string, values: string[] = []): string[] {
  return [...values, value];
}
