import { Action, ActionPanel, Icon, List, showToast } from "@raycast/api";
import type { ReactNode } from "react";
import { type Approval, describeDuration, listApprovals, removeApprovals } from "../../core/approvals/answers";
import { describeSubject } from "../../core/approvals/subject";
import { count, oneLine } from "../../core/util/text";
import { showingFailure } from "../failure";
import { useRead } from "../hooks/useRead";
import { paths } from "../server";

/** Each yes that is remembered, by client. */
export function AnswerList(): ReactNode {
  const [answers, reload] = useRead(() => listApprovals(paths));
  const clients = new Map(answers.map(({ clientId, client }) => [clientId, oneLine(client)]));
  const withdraw = (isMeant: (answer: Approval) => boolean): Promise<void> =>
    showingFailure(() => {
      const withdrawn = removeApprovals(paths, isMeant);
      return showToast({ title: `Withdrew ${count(withdrawn.length, "Answer")}` });
    }).then(reload);

  const item = (answer: Approval): ReactNode => (
    <List.Item
      key={answer.id}
      id={answer.id}
      icon={Icon.CheckCircle}
      title={describeSubject(answer)}
      subtitle={`Allowed ${describeDuration(answer)}`}
      keywords={[answer.client, answer.extension, answer.tool]}
      accessories={[{ date: new Date(answer.at) }]}
      actions={
        <ActionPanel>
          <Action icon={Icon.Undo} title="Withdraw" onAction={() => withdraw(({ id }) => id === answer.id)} />
          <Action
            icon={Icon.Trash}
            title="Withdraw All of This Client"
            style={Action.Style.Destructive}
            onAction={() => withdraw(({ clientId }) => clientId === answer.clientId)}
          />
        </ActionPanel>
      }
    />
  );

  return (
    <List navigationTitle="Remembered Answers" searchBarPlaceholder="Search clients and tools">
      <List.EmptyView
        icon={Icon.Shield}
        title="No Remembered Answers"
        description="What you allow for a session, or always, is listed here."
      />
      {[...clients].map(([id, name]) => (
        <List.Section key={id} title={name}>
          {answers.filter(({ clientId }) => clientId === id).map(item)}
        </List.Section>
      ))}
    </List>
  );
}
