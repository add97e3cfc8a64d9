/* eslint-disable @raycast/prefer-title-case -- An action's title is its author's, and "Off" is no preposition here. */
import { Action, ActionPanel, confirmAlert, Icon, showToast } from "@raycast/api";
import type { ReactNode } from "react";
import { addApproval, type Approval } from "../../core/approvals/answers";
import { describeSubject, type Subject } from "../../core/approvals/subject";
import { type HistoryEntry, UNKNOWN } from "../../core/history/entry";
import { clip, oneLine } from "../../core/util/text";
import { paths } from "../server";
import { alwaysAsk, turnOff } from "./decisions";

interface Props {
  entry: HistoryEntry;
  answers: Approval[];
  /** The client that made the call still has access. */
  hasClient: boolean;
  act(work: () => unknown): Promise<void>;
}

/** What the user can decide from one call. The first action decides nothing, since Return runs it. */
export function CallActions({ entry, answers, hasClient, act }: Props): ReactNode {
  const copy = <Action.CopyToClipboard title="Copy as JSON" content={JSON.stringify(entry, null, 2)} />;
  if (entry.extension === UNKNOWN || entry.tool === UNKNOWN) return copy;

  const decide = (decision: (entry: HistoryEntry) => void, title: string): Promise<void> =>
    act(() => {
      decision(entry);
      return showToast({ title, message: describeSubject(entry) });
    });
  const open = hasClient ? subjectsOf(entry).filter((subject) => !answers.some((one) => covers(one, subject))) : [];
  return (
    <>
      {copy}
      <ActionPanel.Section>
        <Action icon={Icon.Shield} title="Always Ask" onAction={() => decide(alwaysAsk, "RayBridge Always Asks Now")} />
        {open.map((subject) => (
          <Action
            key={JSON.stringify(subject)}
            icon={Icon.Check}
            title={
              subject.action === undefined ? "Allow Always" : `Allow "${clip(oneLine(subject.action), 60)}" Always`
            }
            onAction={() => act(() => allowAlways(subject))}
          />
        ))}
        <Action
          icon={Icon.Switch}
          title="Turn Tool Off"
          onAction={() => decide(turnOff, "Turned Off for All Clients")}
        />
      </ActionPanel.Section>
    </>
  );
}

/** The call or opening, and each action that ran or was asked about. */
function subjectsOf({ clientId, client, extension, tool, actions, questions }: HistoryEntry): Subject[] {
  const titles = new Set([undefined, ...[...actions, ...questions].map(({ action }) => action)]);
  return [...titles].map((action) => ({ clientId, client, extension, tool, action }));
}

function covers(answer: Approval, subject: Subject): boolean {
  const keys = ["clientId", "extension", "tool", "action"] as const;
  return answer.remember === "always" && keys.every((key) => answer[key] === subject[key]);
}

async function allowAlways(subject: Subject): Promise<void> {
  const isConfirmed = await confirmAlert({
    title: `Always Allow ${describeSubject(subject)}?`,
    message: `The client "${oneLine(subject.client)}" can then use it with any input, and you are not asked.`,
    primaryAction: { title: "Allow Always" },
  });
  if (!isConfirmed) return;
  addApproval(paths, subject);
  await showToast({ title: "Allowed", message: "You can withdraw that under Remembered Answers." });
}
