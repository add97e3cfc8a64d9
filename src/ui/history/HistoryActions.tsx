/* eslint-disable @raycast/prefer-title-case -- The rule takes the "On" of "Turn On" for a preposition. */
import { Action, ActionPanel, Alert, confirmAlert, Icon, showToast } from "@raycast/api";
import type { ReactNode } from "react";
import { clearHistory, setHistoryOn } from "../../core/history/history";
import { paths } from "../server";
import { AnswerList } from "./AnswerList";

/** `act` runs the work, shows its failure, and reads the history anew. */
export function HistoryActions({ isOn, act }: { isOn: boolean; act(work: () => unknown): Promise<void> }): ReactNode {
  const reload = (): Promise<void> => act(() => {});
  return (
    <ActionPanel.Section>
      <Action
        icon={Icon.ArrowClockwise}
        title="Refresh"
        shortcut={{ modifiers: ["cmd"], key: "r" }}
        onAction={reload}
      />
      <Action.Push icon={Icon.Shield} title="Show Remembered Answers" target={<AnswerList />} onPop={reload} />
      <Action
        icon={isOn ? Icon.EyeDisabled : Icon.Eye}
        title={isOn ? "Turn History Off" : "Turn History On"}
        onAction={() => act(() => turn(!isOn))}
      />
      <Action icon={Icon.Trash} title="Clear History" style={Action.Style.Destructive} onAction={() => act(clear)} />
    </ActionPanel.Section>
  );
}

async function turn(isOn: boolean): Promise<void> {
  setHistoryOn(paths, isOn);
  await showToast(
    isOn
      ? { title: "History Is On" }
      : { title: "History Is Off", message: "Earlier calls stay until you clear them." },
  );
}

async function clear(): Promise<void> {
  const isConfirmed = await confirmAlert({
    title: "Clear the History?",
    message: "This removes the record of every call. Remembered answers stay.",
    primaryAction: { title: "Clear", style: Alert.ActionStyle.Destructive },
  });
  if (isConfirmed) clearHistory(paths);
}
