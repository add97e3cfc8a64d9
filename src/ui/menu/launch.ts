import { launchCommand, LaunchType, showHUD } from "@raycast/api";
import { messageOf } from "../../core/util/errors";

export function openManager(
  context: { extension?: string; screen?: "import" | "entries" | "attention" } = {},
): Promise<void> {
  return openCommand("manage-extensions", context);
}

export function openHistory(context: { id?: string; screen?: "answers" } = {}): Promise<void> {
  return openCommand("history", context);
}

export function openCommand(name: string, context?: object): Promise<void> {
  return reportingFailure(() => launchCommand({ name, type: LaunchType.UserInitiated, context }));
}

/** `work` starts within the click, before Raycast can unload the command. Toasts throw in a menu, so a HUD tells. */
export async function reportingFailure(work: () => unknown): Promise<void> {
  try {
    await work();
  } catch (error) {
    await showHUD(messageOf(error));
  }
}
