import { dirname } from "node:path";
import { Color, Icon, MenuBarExtra, open, openExtensionPreferences } from "@raycast/api";
import type { ReactNode } from "react";
import { makePrivateFolder } from "../../core/system/files";
import { AppsMenu } from "../config/AppsMenu";
import { paths } from "../server";
import { ExtensionsSection } from "./ExtensionsSection";
import { FilesSection } from "./FilesSection";
import { openManager, reportingFailure } from "./launch";
import { NextSteps } from "./NextSteps";
import { Questions } from "./Questions";
import { RecentCalls } from "./RecentCalls";
import { ServerSection } from "./ServerSection";
import { type Menu, useMenu } from "./useMenu";

const TOOLTIPS = {
  running: "RayBridge is running",
  stopped: "RayBridge is stopped",
  attention: "RayBridge needs attention",
};

export function MenuBar(): ReactNode {
  const menu = useMenu();
  const { model, server } = menu;
  const look = lookOf(menu);

  return (
    <MenuBarExtra
      isLoading={menu.isLoading}
      icon={{ source: `menu-${look}.png`, tintColor: Color.PrimaryText }}
      tooltip={TOOLTIPS[look]}
    >
      <ServerSection {...menu} />
      <Questions {...menu} />
      <NextSteps {...menu} />
      {model && <FilesSection model={model} />}
      {model && !model.broken.some(({ file }) => file === paths.tools) && (
        <ExtensionsSection model={model} edit={menu.edit} />
      )}
      <MenuBarExtra.Section>
        <RecentCalls calls={server?.state.kind === "running" ? server.state.status.recentCalls : []} />
        <AppsMenu {...menu.glance.apps} />
        <MenuBarExtra.Item
          icon={Icon.List}
          title="Manage Extensions"
          shortcut={{ modifiers: ["cmd"], key: "m" }}
          onAction={() => openManager()}
        />
        <MenuBarExtra.Item icon={Icon.Document} title="Open Logs" onAction={() => reportingFailure(openLogs)} />
        <MenuBarExtra.Item
          icon={Icon.Gear}
          title="Preferences"
          shortcut={{ modifiers: ["cmd"], key: "," }}
          onAction={openExtensionPreferences}
        />
      </MenuBarExtra.Section>
    </MenuBarExtra>
  );
}

function lookOf({ model, server, glance }: Menu): keyof typeof TOOLTIPS {
  if (server?.state.kind === "failing" || server?.problem || model?.broken.length) return "attention";
  if (glance.questions.length > 0 || model?.flaws.some(({ withholds }) => withholds)) return "attention";
  return server?.state.kind ?? "stopped";
}

function openLogs(): Promise<void> {
  makePrivateFolder(dirname(paths.log));
  return open(dirname(paths.log));
}
