import { Icon, MenuBarExtra } from "@raycast/api";
import type { ReactNode } from "react";
import { setLevel } from "../../core/catalog/changes";
import { isTool } from "../../core/catalog/extension";
import type { Level } from "../../core/settings/levels";
import { INHERITED, LEVEL_TITLES, levelChoices } from "../levels";
import { markOf } from "../mark";
import { openHistory, openManager } from "./launch";
import type { Summary } from "./summaries";
import { withDistinctTitles } from "./titles";
import type { Edit } from "./useMenu";

export function LevelForAll({ level, edit }: { level: Level; edit: Edit }): ReactNode {
  return (
    <MenuBarExtra.Submenu icon={Icon.Shield} title={`Ask: ${LEVEL_TITLES[level]}`}>
      {switchesFor(level, undefined, (picked) => edit(() => setLevel(picked)))}
      <MenuBarExtra.Section>
        <MenuBarExtra.Item title="Remembered Answers…" onAction={() => openHistory({ screen: "answers" })} />
      </MenuBarExtra.Section>
    </MenuBarExtra.Submenu>
  );
}

export function LevelForExtension(props: { extension: Summary; inherited: Level; edit: Edit }): ReactNode {
  const { extension, inherited, edit } = props;
  const { name, level, entries } = extension;
  // Commands would triple the menu, so they get their first level in Manage Extensions.
  const listed = entries.filter((entry) => entry.level || (entry.isExposed && isTool(entry)));
  return (
    <MenuBarExtra.Submenu icon={Icon.Shield} title={`Ask: ${LEVEL_TITLES[level ?? inherited]}`}>
      {switchesFor(level, INHERITED.extension, (picked) => edit(() => setLevel(picked, name)))}
      <MenuBarExtra.Section title="For One Tool or Command">
        {withDistinctTitles(listed, ({ id }) => id).map(({ id, title, level: own }) => (
          <MenuBarExtra.Submenu key={id} title={own ? `${title}: ${LEVEL_TITLES[own]}` : title}>
            {switchesFor(own, INHERITED.entry, (picked) => edit(() => setLevel(picked, name, id)))}
          </MenuBarExtra.Submenu>
        ))}
        {listed.length < entries.length && (
          <MenuBarExtra.Item title="Choose…" onAction={() => openManager({ extension: name, screen: "entries" })} />
        )}
      </MenuBarExtra.Section>
    </MenuBarExtra.Submenu>
  );
}

function switchesFor(own: Level | undefined, inherited: string | undefined, pick: (level?: Level) => void): ReactNode {
  return levelChoices(inherited).map(({ level, title, meaning }) => (
    <MenuBarExtra.Item
      key={title}
      title={title}
      tooltip={meaning}
      icon={markOf(level === own)}
      onAction={() => pick(level)}
    />
  ));
}
