import { Action, ActionPanel, Detail, Form, getPreferenceValues, LocalStorage, useNavigation } from "@raycast/api";
import type { ReactNode } from "react";

const { server, team } = getPreferenceValues<{ server: string; team: string }>();

export default function Command(): ReactNode {
  const { push } = useNavigation();

  async function submit(ticket: Form.Values): Promise<void> {
    const key = await LocalStorage.getItem<string>("key");
    if (!key) throw new Error("Run Authorize first.");
    const response = await fetch(`${server}/tickets`, {
      method: "POST",
      headers: { "X-Key": key },
      body: JSON.stringify(ticket),
    });
    push(<Detail markdown={await response.text()} />);
  }

  return (
    <Form
      actions={
        <ActionPanel>
          <Action.SubmitForm title="File Ticket" onSubmit={submit} />
        </ActionPanel>
      }
    >
      <Form.Description text="Tickets are read within a day." />
      <Form.TextField id="subject" title="Subject" />
      <Form.TextField id="team" title="Team" defaultValue={team} />
      <Form.Checkbox id="urgent" label="Urgent" />
    </Form>
  );
}
