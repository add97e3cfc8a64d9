import { Action, ActionPanel, Detail, Form, Icon } from "@raycast/api";
import { type ReactNode, useState } from "react";
import { APPS, PLAIN_JSON } from "../../core/clients/apps";
import { connectionsTo } from "../../core/clients/connection";
import { addClient, problemWithName } from "../../core/clients/registry";
import type { Share } from "../../core/clients/share";
import { type Level, LEVELS } from "../../core/settings/levels";
import { copySnippet } from "../config/copy";
import { useRead } from "../hooks/useRead";
import { INHERITED, levelChoices, SAFE_LEVEL } from "../levels";
import { codeBlock, plain } from "../markdown";
import { bundle, paths } from "../server";
import { SharePicker } from "./SharePicker";

type Basics = { name: string; confirm?: Level };

/** A name, then a share, then the key. They take each other's place, so that going back leads to the list. */
export function AddClient({ onAdded }: { onAdded(): void }): ReactNode {
  const [basics, setBasics] = useState<Basics>();
  const [apiKey, setApiKey] = useState<string>();
  if (!basics) return <NameForm onSubmit={setBasics} />;
  const { name, confirm } = basics;
  if (apiKey !== undefined) return <NewKey name={name} apiKey={apiKey} />;

  const add = (share: Share): void => {
    setApiKey(addClient(paths, { name, kind: "key", share, confirm }).key);
    onAdded();
  };
  return <SharePicker title={name} submitTitle="Make Key" onPick={add} />;
}

function NameForm({ onSubmit }: { onSubmit(basics: Basics): void }): ReactNode {
  const [error, setError] = useState<string>();
  const submit = ({ name = "", level }: { name?: string; level?: string }): void => {
    const problem = problemWithName(paths, name.trim());
    if (problem) setError(problem);
    else onSubmit({ name: name.trim(), confirm: LEVELS.find((one) => one === level) });
  };
  return (
    <Form
      navigationTitle="Add Client"
      actions={
        <ActionPanel>
          <Action.SubmitForm icon={Icon.Filter} title="Choose Share" onSubmit={submit} />
        </ActionPanel>
      }
    >
      <Form.TextField id="name" title="Name" placeholder="Laptop" error={error} onChange={() => setError(undefined)} />
      <Form.Dropdown
        id="level"
        title="Ask"
        defaultValue={SAFE_LEVEL}
        info="Where an extension has a stricter level, that holds."
      >
        {levelChoices(INHERITED.client).map(({ level = "none", title }) => (
          <Form.Dropdown.Item key={level} value={level} title={title} />
        ))}
      </Form.Dropdown>
      <Form.Description text="For a client that needs a key. One on this Mac needs none: connect it in Copy MCP Config." />
    </Form>
  );
}

function NewKey({ name, apiKey }: { name: string; apiKey: string }): ReactNode {
  const [connection] = useRead(() => ({ ...connectionsTo(paths, bundle)[0], key: apiKey, client: name }));
  return (
    <Detail
      navigationTitle={name}
      markdown={`## ${plain(name)} has a key\n\nCopy it now, since it is not stored. The client sends it as a bearer token to:\n\n${codeBlock(connection.url)}`}
      actions={
        <ActionPanel>
          <Action.CopyToClipboard title="Copy Key" content={apiKey} concealed />
          <ActionPanel.Submenu icon={Icon.Clipboard} title="Copy Config">
            {[...APPS, PLAIN_JSON].map((app) => (
              <Action key={app.id} title={app.title} onAction={() => copySnippet(app, connection)} />
            ))}
          </ActionPanel.Submenu>
        </ActionPanel>
      }
    />
  );
}
