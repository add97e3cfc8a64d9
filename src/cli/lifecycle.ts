import { logToStderr } from "../core/system/log";
import type { Paths } from "../core/settings/paths";
import { count, oneLine } from "../core/util/text";
import { observe, reconcile, type ServerState, stopUnnoted } from "../core/supervisor/reconcile";
import { optionsOf, readWish, wishRunning, wishStopped } from "../core/supervisor/wish";
import type { Context, JsonFlag } from "./context";
import { optionsFrom, type ServerFlags } from "./flags";
import { print, printJson } from "./output";

/** What service managers take to mean "not running". */
const NOT_RUNNING = 3;

export async function start(
  { paths, bundle }: Context,
  flags: ServerFlags & JsonFlag,
  { anew = false } = {},
): Promise<void> {
  wishRunning(paths, optionsFrom(flags), { anew });
  const state = await reconcile(paths, bundle);
  if (state.kind !== "running") process.exitCode = 1;
  if (state.kind === "failing" && !flags.json) throw new Error(state.reason);
  report(paths, state, flags);
}

export async function stop({ paths, bundle }: Context, flags: JsonFlag): Promise<void> {
  if (wishStopped(paths)) return report(paths, await reconcile(paths, bundle), flags);
  logToStderr(await stopUnnoted(paths));
  report(paths, { kind: "stopped" }, flags);
}

export async function status({ paths }: Context, flags: JsonFlag): Promise<void> {
  const state = await observe(paths);
  // With --json, the answer is in the output, and giving it is a success.
  if (state.kind !== "running" && !flags.json) process.exitCode = NOT_RUNNING;
  report(paths, state, flags);
}

function report(paths: Paths, state: ServerState, { json }: JsonFlag): void {
  if (state.kind !== "running") {
    const error = state.kind === "failing" ? state.reason : undefined;
    return json
      ? printJson({ running: false, pid: null, url: null, error })
      : print(oneLine(error ? `Not running. ${error}` : "Stopped."));
  }
  const { pid, url, startedAt, sessions, extensions, tools, recentCalls } = state.status;
  const publicUrl = optionsOf(readWish(paths)).publicUrl || undefined;
  if (json)
    return printJson({ running: true, pid, url, publicUrl, startedAt, sessions, extensions, tools, recentCalls });
  print(
    `Running at ${url} (pid ${pid}): ${count(tools, "tool")} from ${count(extensions, "extension")}, ${count(sessions, "session")}.`,
  );
  if (publicUrl) print(`Public at ${publicUrl}/mcp. \`raybridge pair\` lets a hosted client in.`);
}
