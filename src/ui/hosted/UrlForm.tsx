import { Action, ActionPanel, Form, Icon, useNavigation } from "@raycast/api";
import { type ReactNode, useState } from "react";
import { messageOf } from "../../core/util/errors";
import { enterUrl } from "./tunnel";

export function UrlForm({ url, onSaved }: { url: string; onSaved(): void }): ReactNode {
  const { pop } = useNavigation();
  const [error, setError] = useState<string>();

  async function save(values: { url?: string }): Promise<void> {
    try {
      await enterUrl(values.url ?? "");
    } catch (failure) {
      return setError(messageOf(failure));
    }
    onSaved();
    pop();
  }

  return (
    <Form
      navigationTitle="Your Own Tunnel"
      actions={
        <ActionPanel>
          <Action.SubmitForm icon={Icon.Check} title="Save URL" onSubmit={save} />
        </ActionPanel>
      }
    >
      <Form.TextField
        id="url"
        title="Public URL"
        placeholder="https://bridge.example.com"
        defaultValue={url}
        error={error}
        onChange={() => setError(undefined)}
      />
      <Form.Description text="A tunnel puts the server on the internet. Only a client with a key, or one that you pair, can use your extensions. Paired clients work only at the URL where they were paired. Leave it empty to keep them all out." />
    </Form>
  );
}
