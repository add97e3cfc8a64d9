import { Action, ActionPanel, Icon } from "@raycast/api";
import type { ReactNode } from "react";
import type { Level } from "../core/settings/levels";
import { levelChoices } from "./levels";
import { markOf } from "./mark";

interface Props extends Pick<ActionPanel.Submenu.Props, "title" | "shortcut"> {
  own?: Level;
  /** The title of the choice to set none. */
  inherited?: string;
  onPick(level: Level | undefined): unknown;
}

/** Chooses how much to ask, for whatever `title` names. */
export function LevelActions({ own, inherited, onPick, ...submenu }: Props): ReactNode {
  return (
    <ActionPanel.Submenu icon={Icon.Shield} {...submenu}>
      {levelChoices(inherited).map(({ level, title }) => (
        <Action key={title} icon={markOf(level === own)} title={title} onAction={() => onPick(level)} />
      ))}
    </ActionPanel.Submenu>
  );
}
