import { Action, ActionPanel, Icon, List } from "@raycast/api";
import type { ReactNode } from "react";
import { setEntryExposed } from "../../core/catalog/changes";
import { documentationOf } from "../../core/catalog/documentation";
import { isExposed } from "../../core/catalog/exposure";
import { type Entry, isTool } from "../../core/catalog/extension";
import { oneLine } from "../../core/util/text";
import { plain } from "../markdown";
import { AllCommandsAction } from "./AllCommandsAction";
import { useOverview } from "./useOverview";

/** One extension's tools and commands, with the documentation that clients get. */
export function EntryList({ name }: { name: string }): ReactNode {
  const { config, extensions, edit } = useOverview();
  const extension = extensions.find((readiness) => readiness.extension.name === name)?.extension;
  if (!extension) return <List />;

  const item = (entry: Entry): ReactNode => {
    const isOn = isExposed(config, extension, entry);
    return (
      <List.Item
        key={entry.id}
        id={entry.id}
        icon={isOn ? Icon.CheckCircle : Icon.Circle}
        title={entry.title}
        keywords={[entry.name]}
        detail={<List.Item.Detail markdown={`## ${plain(oneLine(entry.id))}\n\n${plain(documentationOf(entry))}`} />}
        actions={
          <ActionPanel>
            <Action
              icon={Icon.Switch}
              title={isOn ? "Hide from Clients" : "Expose to Clients"}
              onAction={() => edit(setEntryExposed(extension, entry, !isOn))}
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
