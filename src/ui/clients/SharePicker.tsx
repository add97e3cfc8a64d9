import { Action, ActionPanel, Icon, List, showToast, Toast } from "@raycast/api";
import { type ReactNode, useState } from "react";
import { Catalog } from "../../core/catalog/catalog";
import { type Entry, type Extension, isTool } from "../../core/catalog/extension";
import { guessReadOnly, READ_ONLY_CAVEAT } from "../../core/clients/read-only";
import { describeShare, isShared, itemOf, type Share, shareEntry, shareExtension } from "../../core/clients/share";
import { count, oneLine } from "../../core/util/text";
import { useRead } from "../hooks/useRead";
import { paths } from "../server";
import { showingFailure } from "../failure";

interface Props {
  title: string;
  initial?: Share;
  submitTitle: string;
  /** What it throws is shown, and the picker stays open. */
  onPick(share: Share): unknown;
}

/** Chooses among the exposed tools. Nothing is stored until the user submits what they see. */
export function SharePicker({ title, initial = "all", submitTitle, onPick }: Props): ReactNode {
  const [{ exposed, configError }] = useRead(() => new Catalog(paths, () => {}));
  const [share, setShare] = useState(initial);
  const chosen = exposed.flatMap((extension) => extension.entries.filter((entry) => isShared(share, extension, entry)));

  const submit = (
    <Action
      icon={Icon.Check}
      title={submitTitle}
      shortcut={{ modifiers: ["cmd"], key: "s" }}
      onAction={() => showingFailure(() => onPick(share))}
    />
  );
  const starts = [
    {
      id: "everything",
      title: "Everything Exposed",
      subtitle: "Now and later, except what you exclude below",
      choose: () => setShare("all"),
    },
    { id: "read-only", title: "Tools That Only Read", subtitle: "A guess, for you to review", choose: chooseReadOnly },
    { id: "nothing", title: "Nothing", subtitle: "Then choose below", choose: () => setShare([]) },
  ];

  async function chooseReadOnly(): Promise<void> {
    setShare(guessReadOnly(exposed));
    await showToast({ style: Toast.Style.Success, title: "Review the Checked Tools", message: READ_ONLY_CAVEAT });
  }

  function item(extension: Extension, entry: Entry): ReactNode {
    const isOn = isShared(share, extension, entry);
    return (
      <List.Item
        key={entry.id}
        id={itemOf(extension, entry)}
        icon={isOn ? Icon.CheckCircle : Icon.Circle}
        title={oneLine(entry.title)}
        subtitle={oneLine(entry.description)}
        keywords={[entry.name, extension.title]}
        accessories={isTool(entry) ? [] : [{ tag: "Command" }]}
        actions={
          <ActionPanel>
            <Action
              icon={Icon.Switch}
              title={isOn ? "Exclude" : "Share"}
              onAction={() => setShare(shareEntry(share, extension, entry, !isOn))}
            />
            {submit}
            <Action
              icon={Icon.CheckCircle}
              title="Share Whole Extension"
              onAction={() => setShare(shareExtension(share, extension, true))}
            />
            <Action
              icon={Icon.Circle}
              title="Exclude Whole Extension"
              onAction={() => setShare(shareExtension(share, extension, false))}
            />
          </ActionPanel>
        }
      />
    );
  }

  return (
    <List navigationTitle={title} searchBarPlaceholder="Search tools and commands">
      <List.Item
        id="submit"
        icon={configError ? Icon.Warning : Icon.Check}
        title={submitTitle}
        subtitle={configError ?? `With ${Array.isArray(share) ? count(chosen.length, "tool") : describeShare(share)}`}
        actions={<ActionPanel>{submit}</ActionPanel>}
      />
      <List.Section title="Start From">
        {starts.map(({ choose, ...start }) => (
          <List.Item
            key={start.id}
            icon={Icon.Wand}
            {...start}
            actions={
              <ActionPanel>
                <Action icon={Icon.Wand} title="Choose" onAction={choose} />
                {submit}
              </ActionPanel>
            }
          />
        ))}
      </List.Section>
      {exposed.map((extension) => (
        <List.Section key={extension.name} title={oneLine(extension.title)}>
          {extension.entries.map((entry) => item(extension, entry))}
        </List.Section>
      ))}
    </List>
  );
}
