import { Action, ActionPanel, Color, Icon, List } from "@raycast/api";
import type { ReactNode } from "react";
import { setEntryExposed, setLevel } from "../../core/catalog/changes";
import { documentationOf } from "../../core/catalog/documentation";
import { isExposed } from "../../core/catalog/exposure";
import { type Entry, isTool } from "../../core/catalog/extension";
import { describeNeed } from "../../core/credentials/needs";
import { levelOf, ownLevelOf } from "../../core/settings/tools-config";
import { joinPresent } from "../../core/util/text";
import { LevelActions } from "../LevelActions";
import { describeLevel, INHERITED, LEVEL_TITLES } from "../levels";
import { plain, plainLine } from "../markdown";
import { wordNeed } from "../needs";
import { AllCommandsAction } from "./AllCommandsAction";
import { SetUpActions } from "./SetUpActions";
import { useOverview } from "./useOverview";

/** One extension's tools and commands, with the documentation that clients get. */
export function EntryList({ name }: { name: string }): ReactNode {
  const overview = useOverview();
  const { config, extensions, edit } = overview;
  const readiness = extensions.find(({ extension }) => extension.name === name);
  if (!readiness) return <List />;
  const { extension, needs } = readiness;

  const item = (entry: Entry): ReactNode => {
    const isOn = isExposed(config, extension, entry);
    const need = needs.get(entry.id);
    const own = ownLevelOf(config, name, entry.id);
    const parts = [
      `## ${plainLine(entry.id)}`,
      need && `**${plainLine(`It needs ${describeNeed(need)}.`)}**`,
      overview.signInFailureOf(extension),
      describeLevel(levelOf(config, name, entry.id)),
      plain(documentationOf(entry)),
    ];
    return (
      <List.Item
        key={entry.id}
        id={entry.id}
        icon={isOn ? Icon.CheckCircle : Icon.Circle}
        title={entry.title}
        keywords={[entry.name]}
        accessories={[
          ...(own ? [{ icon: Icon.Shield, tooltip: `Ask: ${LEVEL_TITLES[own]}` }] : []),
          ...(need ? [{ icon: { source: Icon.Warning, tintColor: Color.Orange }, tooltip: wordNeed(need) }] : []),
        ]}
        detail={<List.Item.Detail markdown={joinPresent(parts, "\n\n")} />}
        actions={
          <ActionPanel>
            <SetUpActions readiness={readiness} need={isOn ? need : undefined} overview={overview}>
              <Action
                icon={Icon.Switch}
                title={isOn ? "Hide from Clients" : "Expose to Clients"}
                onAction={() => edit(setEntryExposed(extension, entry, !isOn))}
              />
            </SetUpActions>
            <LevelActions
              title={isTool(entry) ? "Ask for This Tool" : "Ask for This Command"}
              shortcut={{ modifiers: ["cmd"], key: "l" }}
              own={own}
              inherited={INHERITED.entry}
              onPick={(level) => edit(setLevel(level, name, entry.id))}
            />
            <AllCommandsAction extension={extension} config={config} edit={edit} />
          </ActionPanel>
        }
      />
    );
  };

  return (
    <List isShowingDetail navigationTitle={extension.title} searchBarPlaceholder="Search tools and commands">
      <List.Section title="Tools">{extension.entries.filter(isTool).map(item)}</List.Section>
      <List.Section title="Commands">{extension.entries.filter((entry) => !isTool(entry)).map(item)}</List.Section>
    </List>
  );
}
