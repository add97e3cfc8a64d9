import {
  Action,
  ActionPanel,
  Alert,
  confirmAlert,
  Icon,
  List,
  openExtensionPreferences,
  showToast,
  Toast,
} from "@raycast/api";
import { type ReactNode, useState } from "react";
import { type Client, CLIENTS, type Connection, snippetFor } from "../../core/clients/clients";
import { connectionsTo } from "../../core/clients/connection";
import { isLoopback } from "../../core/system/network";
import { joinPresent } from "../../core/util/text";
import { readWish, regenerateApiKey } from "../../core/supervisor/wish";
import { codeBlock, plain } from "../markdown";
import { bundle, paths, sharePreferences, syncServer } from "../server";
import { copySnippet } from "./copy";

const MASK = "••••••••";

export function ClientList(): ReactNode {
  const [problem] = useState(sharePreferences);
  const [connections, setConnections] = useState(() => connectionsTo(paths, bundle));
  const [url, setUrl] = useState<string>();
  const connection = connections.find((one) => one.url === url) ?? connections[0];
  const warning =
    problem ?? (readWish(paths).isRunning ? undefined : "The server is stopped. Start it from the RayBridge menu.");

  async function regenerate(): Promise<void> {
    const isConfirmed = await confirmAlert({
      title: "Regenerate the API Key?",
      message: "Every client that has the old key is locked out at once.",
      primaryAction: { title: "Regenerate", style: Alert.ActionStyle.Destructive },
    });
    if (!isConfirmed) return;
    regenerateApiKey(paths);
    setConnections(connectionsTo(paths, bundle));
    await syncServer();
    await showToast({ style: Toast.Style.Success, title: "Regenerated the API Key" });
  }

  const addresses = connections.length > 1 && (
    <List.Dropdown tooltip="Address" onChange={setUrl}>
      {connections.map((one) => (
        <List.Dropdown.Item key={one.url} title={one.url} value={one.url} />
      ))}
    </List.Dropdown>
  );

  return (
    <List isShowingDetail searchBarPlaceholder="Search clients" searchBarAccessory={addresses || undefined}>
      {CLIENTS.map((client) => (
        <List.Item
          key={client.id}
          id={client.id}
          title={client.title}
          detail={<List.Item.Detail markdown={instructions(client, connection, warning)} />}
          actions={
            <ActionPanel>
              <Action icon={Icon.Clipboard} title="Copy Config" onAction={() => copySnippet(client, connection)} />
              <Action icon={Icon.Gear} title="Open Preferences" onAction={openExtensionPreferences} />
              <Action icon={Icon.Key} title="Regenerate Key" style={Action.Style.Destructive} onAction={regenerate} />
            </ActionPanel>
          }
        />
      ))}
    </List>
  );
}

function instructions(client: Client, connection: Connection, warning: string | undefined): string {
  const isExposed = client.http && connection.url.startsWith("http:") && !isLoopback(connection.url);
  return joinPresent(
    [
      warning && `**${plain(warning)}**`,
      `Add this to ${plain(client.place)}:`,
      codeBlock(snippetFor(client, { ...connection, key: connection.key && MASK }), client.format),
      isExposed && "This address uses plain HTTP, which shows the key to anyone who listens on the network.",
    ],
    "\n\n",
  );
}
