import { launchCommand, LaunchType, showHUD } from "@raycast/api";
import { useCallback, useState } from "react";
import { discoverExtensions } from "../../core/catalog/discover";
import type { Extension } from "../../core/catalog/extension";
import { type ConfigChange, editToolsConfig } from "../../core/settings/tools-config";
import { stopUnnoted } from "../../core/supervisor/reconcile";
import { messageOf } from "../../core/util/errors";
import { useOnce } from "../hooks/useOnce";
import { useRemembered } from "../hooks/useRemembered";
import { paths, type ServerReport, syncServer } from "../server";
import { type MenuModel, readMenuModel } from "./model";

export type Edit = (change: (installed: Extension[]) => ConfigChange) => Promise<void>;

export interface Menu {
  isLoading: boolean;
  model?: MenuModel;
  server?: ServerReport;
  edit: Edit;
  /** Records a wish for the server, and has it carried out. `wish` gives false for a stop that it could not record. */
  command(wish: () => boolean | void): Promise<void>;
}

/** Paints from the cache, then reads what has changed and reconciles the server. So each run of the menu is a tick. */
export function useMenu(): Menu {
  const [model, updateModel] = useRemembered<MenuModel>("menu-3");
  const [server, updateServer] = useRemembered<ServerReport>("server-1");
  const [isLoading, setIsLoading] = useState(true);
  const sync = (): Promise<void> => syncServer().then((report) => updateServer(() => report));

  useOnce(() => {
    void sync().finally(() => setIsLoading(false));
    updateModel(readMenuModel);
  });

  const edit = useCallback<Edit>(
    (change) =>
      reportingFailure(() => {
        const installed = discoverExtensions(paths).extensions;
        editToolsConfig(paths, installed, change(installed));
        updateModel(readMenuModel);
      }),
    [updateModel],
  );

  return {
    isLoading,
    model,
    server,
    edit,
    command: (wish) =>
      reportingFailure(async () => {
        if (wish() === false) return showHUD(await stopUnnoted(paths));
        const launch = { name: "toggle-server", type: LaunchType.UserInitiated, context: { isWishRecorded: true } };
        // It throws if the user has disabled that command. Should this one be unloaded first, the next tick does it.
        await launchCommand(launch).catch(sync);
      }),
  };
}

export function openManager(context: { extension?: string; screen?: "import" } = {}): Promise<void> {
  return reportingFailure(() => launchCommand({ name: "manage-extensions", type: LaunchType.UserInitiated, context }));
}

/** `work` starts within the click, before Raycast can unload the command. Toasts throw in a menu, so a HUD tells. */
export async function reportingFailure(work: () => unknown): Promise<void> {
  try {
    await work();
  } catch (error) {
    await showHUD(messageOf(error));
  }
}
