import { Action, ActionPanel, Form, LocalStorage, showToast } from "@raycast/api";
import type { ReactNode } from "react";

export default function Command(): ReactNode {
  async function save({ key }: { key: string }): Promise<void> {
    await LocalStorage.setItem("key", key);
    await showToast({ title: "Authorized" });
  }

  return (
    <Form
      actions={
        <ActionPanel>
          <Action.SubmitForm title="Authorize" onSubmit={save} />
        </ActionPanel>
      }
    >
      <Form.PasswordField id="key" title="API Key" />
    </Form>
  );
}
