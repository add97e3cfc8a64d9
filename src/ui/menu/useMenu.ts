import { launchCommand, LaunchType, showHUD } from "@raycast/api";
import { useCallback, useState } from "react";
import type { Extension } from "../../core/catalog/extension";
import type { ConfigChange } from "../../core/settings/tools-config";
import { stopUnnoted } from "../../core/supervisor/reconcile";
import { editTools } from "../edit-tools";
import { useOnce } from "../hooks/useOnce";
import { useRead } from "../hooks/useRead";
import { useRemembered } from "../hooks/useRemembered";
import { paths, type ServerReport, syncServer } from "../server";
import { type Glance, takeGlance } from "./glance";
import { reportingFailure } from "./launch";
import { type MenuModel, readMenuModel } from "./model";

export type Edit = (change: (installed: Extension[]) => ConfigChange) => Promise<void>;

export interface Menu {
  isLoading: boolean;
  model?: MenuModel;
  server?: ServerReport;
  glance: Glance;
  edit: Edit;
  /** Starts `work` within the click, and reads the files anew. */
  act(work: () => unknown): Promise<void>;
  /** Records a wish for the server, and has it carried out. `wish` gives false for a stop that it could not record. */
  command(wish: () => boolean | void): Promise<void>;
}

/** Paints from the cache, then reads what has changed and reconciles the server. So each run of the menu is a tick. */
export function useMenu(): Menu {
  const [model, updateModel] = useRemembered<MenuModel>("menu-4");
  const [server, updateServer] = useRemembered<ServerReport>("server-1");
  const [glance, glanceAgain] = useRead(takeGlance);
  const [isLoading, setIsLoading] = useState(true);
  const sync = (): Promise<void> => syncServer().then((report) => updateServer(() => report));

  useOnce(() => {
    void sync().finally(() => setIsLoading(false));
    updateModel(readMenuModel);
  });

  const edit = useCallback<Edit>(
    (change) =>
      reportingFailure(() => {
        editTools(change);
        updateModel(readMenuModel);
      }),
    [updateModel],
  );

  return {
    isLoading,
    model,
    server,
    glance,
    edit,
    act: (work) =>
      reportingFailure(async () => {
        await work();
        glanceAgain();
        updateModel(readMenuModel);
      }),
    command: (wish) =>
      reportingFailure(async () => {
        if (wish() === false) return showHUD(await stopUnnoted(paths));
        const launch = { name: "toggle-server", type: LaunchType.UserInitiated, context: { isWishRecorded: true } };
        // It throws if the user has disabled that command. Should this one be unloaded first, the next tick does it.
        await launchCommand(launch).catch(sync);
      }),
  };
}
