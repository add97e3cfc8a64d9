import { basename } from "node:path";
import { Action, ActionPanel, Color, Icon, List } from "@raycast/api";
import type { ReactNode } from "react";
import { noExtensionsHint } from "../../core/catalog/discover";
import { exposedEntries } from "../../core/catalog/exposure";
import { needsSetUp, type Readiness } from "../../core/credentials/readiness";
import { plain } from "../markdown";
import { STATE_TITLES } from "../overview";
import { paths } from "../server";
import { ExtensionActions } from "./ExtensionActions";
import { ExtensionDetail } from "./ExtensionDetail";
import { type LiveOverview, useOverview } from "./useOverview";

export function ExtensionList({ selected }: { selected?: string }): ReactNode {
  const overview = useOverview();
  return (
    <List isShowingDetail searchBarPlaceholder="Search extensions and tools" selectedItemId={selected}>
      <List.EmptyView
        title="No Extensions"
        description={overview.extensions.length === 0 ? noExtensionsHint(paths) : undefined}
      />
      {overview.broken.map(({ file, message }) => (
        <List.Item
          key={file}
          icon={{ source: Icon.Warning, tintColor: Color.Red }}
          title={`Fix ${basename(file)}`}
          detail={<List.Item.Detail markdown={plain(message)} />}
          actions={
            <ActionPanel>
              <Action.Open title="Open File" target={file} />
            </ActionPanel>
          }
        />
      ))}
      {overview.extensions.map((readiness) => (
        <ExtensionItem key={readiness.extension.name} readiness={readiness} overview={overview} />
      ))}
    </List>
  );
}

function ExtensionItem({ readiness, overview }: { readiness: Readiness; overview: LiveOverview }): ReactNode {
  const { extension, state } = readiness;
  const exposed = exposedEntries(overview.config, extension).length;
  const icon = needsSetUp(readiness)
    ? { source: Icon.Warning, tintColor: Color.Orange }
    : { source: state === "ready" ? Icon.CheckCircle : Icon.QuestionMarkCircle, tintColor: Color.SecondaryText };
  return (
    <List.Item
      id={extension.name}
      icon={extension.icon ? { source: extension.icon, fallback: Icon.Box } : Icon.Box}
      title={extension.title}
      keywords={[extension.name, ...extension.entries.map(({ name }) => name)]}
      accessories={[{ text: exposed > 0 ? `${exposed} on` : "Off" }, { icon, tooltip: STATE_TITLES[state] }]}
      detail={<ExtensionDetail readiness={readiness} config={overview.config} />}
      actions={<ExtensionActions readiness={readiness} overview={overview} />}
    />
  );
}
