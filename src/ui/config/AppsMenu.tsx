import { Icon, MenuBarExtra, showHUD } from "@raycast/api";
import type { ReactNode } from "react";
import type { App } from "../../core/clients/apps";
import { connectionsTo } from "../../core/clients/connection";
import { describeReload } from "../../core/clients/places";
import type { Survey } from "../../core/clients/survey";
import { markOf } from "../mark";
import { openCommand, reportingFailure } from "../menu/launch";
import { bundle, paths } from "../server";
import { copySnippet } from "./copy";
import { editApp, installApp, NameTaken } from "./install";

/** The menu's way to connect clients. Those on this Mac come first. */
export function AppsMenu({ found, connected, others }: Survey): ReactNode {
  return (
    <>
      <MenuBarExtra.Submenu icon={Icon.Clipboard} title="Copy MCP Config">
        {found.length > 0 && (
          <MenuBarExtra.Section title="On This Mac">
            {found.map((app) => (
              <FoundApp key={app.id} app={app} isConnected={connected.includes(app)} />
            ))}
          </MenuBarExtra.Section>
        )}
        {others.map((app) => (
          <MenuBarExtra.Item key={app.id} title={app.title} onAction={() => copy(app)} />
        ))}
      </MenuBarExtra.Submenu>
      <MenuBarExtra.Item icon={Icon.TwoPeople} title="Clients" onAction={() => openCommand("clients")} />
    </>
  );
}

function FoundApp({ app, isConnected }: { app: App; isConnected: boolean }): ReactNode {
  const toggle = async (): Promise<void> => {
    try {
      if (isConnected) editApp("uninstall", app);
      else installApp(app);
    } catch (error) {
      throw error instanceof NameTaken
        ? new Error(`${error.message} The Copy MCP Config command can replace it.`)
        : error;
    }
    await showHUD(`${isConnected ? "Disconnected" : "Connected"}. ${describeReload(app)}`);
  };
  return (
    <MenuBarExtra.Submenu icon={markOf(isConnected)} title={app.title}>
      <MenuBarExtra.Item
        title={isConnected ? "Disconnect" : "Connect"}
        subtitle={app.reload === "quit" ? `Quit ${app.title} first` : undefined}
        onAction={() => reportingFailure(toggle)}
      />
      <MenuBarExtra.Item title="Copy Config" onAction={() => copy(app)} />
    </MenuBarExtra.Submenu>
  );
}

function copy(app: App): Promise<void> {
  return reportingFailure(() => copySnippet(app, connectionsTo(paths, bundle)[0]));
}
