import { Action, ActionPanel, Color, Icon, List, openExtensionPreferences } from "@raycast/api";
import { type ReactNode, useState } from "react";
import type { App } from "../../core/clients/apps";
import { connectionsTo } from "../../core/clients/connection";
import { describePlace, describeReload } from "../../core/clients/places";
import { type Survey, surveyApps } from "../../core/clients/survey";
import { type Connection, snippetFor } from "../../core/clients/snippets";
import { readWish } from "../../core/supervisor/wish";
import { isLoopback } from "../../core/system/network";
import { joinPresent } from "../../core/util/text";
import { ClientList } from "../clients/ClientList";
import { showingFailure } from "../failure";
import { useRead } from "../hooks/useRead";
import { codeBlock, plain } from "../markdown";
import { bundle, paths, sharePreferences } from "../server";
import { connectApp, disconnectApp } from "./connect";
import { copySnippet } from "./copy";
import { RegenerateKey } from "./RegenerateKey";

const MASK = "••••••••";

export function AppList(): ReactNode {
  const [problem] = useRead(sharePreferences);
  const [{ connections, connected, found, others }, refresh] = useRead(readState);
  const [url, setUrl] = useState<string>();
  const connection = connections.find((one) => one.url === url) ?? connections[0];
  const warning =
    problem ?? (readWish(paths).isRunning ? undefined : "The server is stopped. Start it from the RayBridge menu.");

  function item(app: App): ReactNode {
    const isConnected = connected.includes(app);
    const change = (): Promise<void> =>
      showingFailure(() => (isConnected ? disconnectApp : connectApp)(app)).then(refresh);
    const toggle = app.places.length > 0 && (
      <Action icon={Icon.Plug} title={isConnected ? "Disconnect" : "Connect"} onAction={change} />
    );
    const markdown = joinPresent(
      [
        warning && `**${plain(warning)}**`,
        found.includes(app) && describeState(app, isConnected),
        instructions(app, connection),
      ],
      "\n\n",
    );
    return (
      <List.Item
        key={app.id}
        id={app.id}
        title={app.title}
        icon={isConnected ? { source: Icon.CheckCircle, tintColor: Color.Green } : Icon.Circle}
        detail={<List.Item.Detail markdown={markdown} />}
        actions={
          <ActionPanel>
            {found.includes(app) && toggle}
            <Action icon={Icon.Clipboard} title="Copy Config" onAction={() => copySnippet(app, connection)} />
            {!found.includes(app) && toggle}
            <Action.Push icon={Icon.TwoPeople} title="Show Clients" target={<ClientList />} onPop={refresh} />
            <Action icon={Icon.Gear} title="Open Preferences" onAction={openExtensionPreferences} />
            <RegenerateKey onDone={refresh} />
          </ActionPanel>
        }
      />
    );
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
      {found.length > 0 && <List.Section title="On This Mac">{found.map(item)}</List.Section>}
      <List.Section title={found.length > 0 ? "Other Clients" : "Clients"}>{others.map(item)}</List.Section>
    </List>
  );
}

function readState(): Survey & { connections: [Connection, ...Connection[]] } {
  return { ...surveyApps(paths), connections: connectionsTo(paths, bundle) };
}

function describeState(app: App, isConnected: boolean): string {
  return isConnected
    ? `**Connected.** Clients shows what ${plain(app.title)} may use, and can narrow that.`
    : `**Connect** adds RayBridge to ${plain(app.title)} as a client of its own, with no key in its file. You are asked before its calls change anything. ${plain(describeReload(app))}`;
}

function instructions(app: App, connection: Connection): string {
  const isExposed = app.http && connection.url.startsWith("http:") && !isLoopback(connection.url);
  return joinPresent(
    [
      `To set it up by hand, add this to ${plain(describePlace(paths, app))}:`,
      codeBlock(snippetFor(app, { ...connection, key: connection.key && MASK }), app.format),
      isExposed && "This address uses plain HTTP, which shows the key to anyone who listens on the network.",
    ],
    "\n\n",
  );
}
