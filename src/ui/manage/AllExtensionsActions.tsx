import { Action, ActionPanel, confirmAlert, Icon, showToast } from "@raycast/api";
import type { ReactNode } from "react";
import { setAllExposed, setLevel } from "../../core/catalog/changes";
import { levelOf } from "../../core/settings/tools-config";
import { joinPresent } from "../../core/util/text";
import { editTools } from "../edit-tools";
import { LevelActions } from "../LevelActions";
import { SAFE_LEVEL, UNASKED, unaskedAmong } from "../levels";
import type { LiveOverview } from "./useOverview";

export function AllExtensionsActions({ overview }: { overview: LiveOverview }): ReactNode {
  const { config, act, edit } = overview;
  return (
    <ActionPanel.Section title="All Extensions">
      <Action
        icon={Icon.CheckList}
        title="Expose Everything"
        shortcut={{ modifiers: ["cmd", "shift"], key: "e" }}
        onAction={() => act(() => exposeEverything(overview))}
      />
      <LevelActions title="Ask for All" own={levelOf(config)} onPick={(level) => edit(setLevel(level))} />
    </ActionPanel.Section>
  );
}

async function exposeEverything({ config, extensions }: LiveOverview): Promise<void> {
  const { canBeHelped, exceptions } = unaskedAmong(
    config,
    extensions.map(({ extension }) => extension),
  );
  editTools((installed) => setAllExposed(installed, true));
  const offer = {
    title: "Everything Is Exposed. Ask Before Changes?",
    message: joinPresent([UNASKED, exceptions], "\n"),
    primaryAction: { title: "Ask Before Changes" },
    dismissAction: { title: "Leave It" },
  };
  if (canBeHelped && (await confirmAlert(offer))) editTools(() => setLevel(SAFE_LEVEL));
  await showToast({ title: "Everything Is Exposed", message: exceptions });
}
