import { Action, Icon } from "@raycast/api";
import type { ReactNode } from "react";
import { setCommandsExposed } from "../../core/catalog/changes";
import { exposesAllCommands } from "../../core/catalog/exposure";
import { type Extension, isTool } from "../../core/catalog/extension";
import type { LiveOverview } from "./useOverview";

type Props = Pick<LiveOverview, "config" | "edit"> & { extension: Extension };

export function AllCommandsAction({ extension, config, edit }: Props): ReactNode {
  if (extension.entries.every(isTool)) return null;
  const isOn = exposesAllCommands(config, extension);
  return (
    <Action
      icon={Icon.CheckList}
      title={isOn ? "Hide All Commands" : "Expose All Commands"}
      shortcut={{ modifiers: ["cmd", "shift"], key: "t" }}
      onAction={() => edit(setCommandsExposed(extension, !isOn))}
    />
  );
}
