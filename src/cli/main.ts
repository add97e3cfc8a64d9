import { CommanderError } from "commander";
import { messageOf } from "../core/util/errors";
import { exit } from "../core/system/exit";
import { logToStderr } from "../core/system/log";
import type { Context } from "./context";
import { UsageError } from "./flags";
import { createProgram } from "./program";

const MISUSE = 2;

export async function main(context: Context, args: string[]): Promise<void> {
  // A reader such as `head` may leave early.
  for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});
  try {
    await createProgram(context).parseAsync(withDefaultCommand(args), { from: "user" });
  } catch (error) {
    if (error instanceof CommanderError) return exit(error.exitCode === 0 ? 0 : MISUSE);
    logToStderr(messageOf(error));
    return exit(error instanceof UsageError ? MISUSE : 1);
  }
}

/** The original RayBridge's server took its flags without a command. */
function withDefaultCommand(args: string[]): string[] {
  if (args.length === 0) return ["config"];
  return /^--(http|host|port)\b/.test(args[0] ?? "") ? ["serve", ...args] : args;
}
