import { basename } from "node:path";
import { Action, ActionPanel, Color, Icon, List, useNavigation } from "@raycast/api";
import { type ReactNode, useState } from "react";
import { noExtensionsHint } from "../../core/catalog/discover";
import { exposedEntries } from "../../core/catalog/exposure";
import { needsSetUp, type Readiness } from "../../core/credentials/readiness";
import { describeFlaw } from "../../core/settings/config-file";
import { useOnce } from "../hooks/useOnce";
import { plain } from "../markdown";
import { stateTitleOf } from "../needs";
import type { BrokenFile } from "../overview";
import { paths } from "../server";
import { AllExtensionsActions } from "./AllExtensionsActions";
import { EntryList } from "./EntryList";
import { ExtensionActions } from "./ExtensionActions";
import { ExtensionDetail } from "./ExtensionDetail";
import { ImportForm } from "./ImportForm";
import { type LiveOverview, useOverview } from "./useOverview";

interface Props {
  selected?: string;
  /** Where to begin: "import", the "entries" of the selected extension, or those that need "attention". */
  screen?: string;
}

export function ExtensionList({ selected, screen }: Props): ReactNode {
  const overview = useOverview();
  const { push } = useNavigation();
  const importForm = <ImportForm onDone={overview.reload} />;
  useOnce(() => {
    if (screen === "import") push(importForm);
    if (screen === "entries" && selected) push(<EntryList name={selected} />, overview.reload);
  });
  const [filter, setFilter] = useState(screen === "attention" ? "attention" : "all");
  // A row that has been seen to leaves this list, which brings up the next.
  const isGuiding = filter === "attention";
  const shown = overview.extensions.filter((one) => !isGuiding || rankOf(overview, one) === 0);
  // Judged once, so that no row jumps away while the user works on it.
  const [ranks] = useState(
    () => new Map(overview.extensions.map((one) => [one.extension.name, rankOf(overview, one)])),
  );
  const rank = (one: Readiness): number => ranks.get(one.extension.name) ?? rankOf(overview, one);
  const files: (BrokenFile & { line?: number })[] = [
    ...overview.broken,
    ...overview.flaws.map((flaw) => ({ file: flaw.file, message: describeFlaw(flaw), line: flaw.line })),
  ];
  return (
    <List
      isShowingDetail
      searchBarPlaceholder="Search extensions and tools"
      selectedItemId={shown.some(({ extension }) => extension.name === selected) ? selected : undefined}
      searchBarAccessory={
        <List.Dropdown tooltip="Show" value={filter} onChange={setFilter}>
          <List.Dropdown.Item title="All Extensions" value="all" />
          <List.Dropdown.Item title="Need Attention" value="attention" />
        </List.Dropdown>
      }
    >
      <List.EmptyView
        title={isGuiding && shown.length === 0 ? "Nothing Needs Attention" : "No Extensions"}
        description={overview.extensions.length === 0 ? noExtensionsHint(paths) : undefined}
      />
      {files.map(({ file, message, line }, index) => (
        <List.Item
          key={index}
          icon={{ source: Icon.Warning, tintColor: Color.Red }}
          title={`Fix ${basename(file)}${line ? `, line ${line}` : ""}`}
          detail={<List.Item.Detail markdown={plain(message)} />}
          actions={
            <ActionPanel>
              <Action.Open title="Open File" target={file} />
            </ActionPanel>
          }
        />
      ))}
      {shown
        .toSorted((a, b) => rank(a) - rank(b))
        .map((readiness) => (
          <ExtensionItem key={readiness.extension.name} readiness={readiness} overview={overview} />
        ))}
      {shown.length > 0 && (
        <List.Item
          icon={Icon.Download}
          title="Import from Raycast"
          detail={
            <List.Item.Detail markdown="Takes your extensions' preferences from Raycast's Export Settings & Data." />
          }
          actions={
            <ActionPanel>
              <Action.Push icon={Icon.Download} title="Import from Raycast" target={importForm} />
              <AllExtensionsActions overview={overview} />
            </ActionPanel>
          }
        />
      )}
    </List>
  );
}

/** First what is exposed and cannot work yet, then the rest of what is exposed, then what is off. */
function rankOf({ config }: LiveOverview, readiness: Readiness): number {
  if (exposedEntries(config, readiness.extension).length === 0) return 2;
  return needsSetUp(readiness) ? 0 : 1;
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
      accessories={[{ text: exposed > 0 ? `${exposed} on` : "Off" }, { icon, tooltip: stateTitleOf(readiness) }]}
      detail={<ExtensionDetail readiness={readiness} overview={overview} />}
      actions={<ExtensionActions readiness={readiness} overview={overview} />}
    />
  );
}
