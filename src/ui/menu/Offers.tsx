import { Icon, MenuBarExtra, showHUD } from "@raycast/api";
import type { ReactNode } from "react";
import { setLevel } from "../../core/catalog/changes";
import type { App } from "../../core/clients/apps";
import { AUTO_FLAGS, AUTO_WARNING } from "../../core/clients/formats";
import { describeReload } from "../../core/clients/places";
import { changeClient } from "../../core/clients/registry";
import { noteChangesOffered } from "../../core/settings/offer";
import { editApp } from "../config/install";
import { editTools } from "../edit-tools";
import { SAFE_LEVEL, UNASKED } from "../levels";
import { paths } from "../server";
import { declineAuto } from "./glance";
import { Lines, wrap } from "./Lines";
import type { Menu } from "./useMenu";

const CHANGES = `${UNASKED}\nWith this on, calls that only read go ahead, and you see each change before it happens. Scripts that run unattended are asked too.`;
const AUTO = `RayBridge can choose the layout of tools that suits each client, and keep results brief.\n${AUTO_WARNING}`;

export function ChangesOffer({ act }: Menu): ReactNode {
  const accept = (): Promise<void> =>
    act(() => {
      editTools(() => setLevel(SAFE_LEVEL));
      noteChangesOffered(paths);
    });
  return (
    <MenuBarExtra.Submenu icon={Icon.Shield} title="Ask Before Changes">
      <Lines lines={wrap(CHANGES)} />
      <MenuBarExtra.Section>
        <MenuBarExtra.Item title="Turn On" onAction={accept} />
        <MenuBarExtra.Item title="No, Thanks" onAction={() => act(() => noteChangesOffered(paths))} />
      </MenuBarExtra.Section>
    </MenuBarExtra.Submenu>
  );
}

export function AutoOffer({ glance, act }: Menu): ReactNode {
  const changeApp = (app: App): Promise<void> => {
    editApp("install", app, AUTO_FLAGS);
    return showHUD(`Changed. ${describeReload(app)}`);
  };
  const changePaired = (name: string): Promise<void> => {
    changeClient(paths, name, { layout: "auto" });
    return showHUD(`Changed. Refresh RayBridge's tools in ${name}.`);
  };
  return (
    <MenuBarExtra.Submenu icon={Icon.Bolt} title="Shorten Tool Lists and Results">
      <Lines lines={wrap(AUTO)} />
      <MenuBarExtra.Section>
        {glance.apps.withoutAuto.map((app) => (
          <MenuBarExtra.Item
            key={app.id}
            title={`Change for ${app.title}`}
            subtitle={app.reload === "quit" ? `Quit ${app.title} first` : undefined}
            onAction={() => act(() => changeApp(app))}
          />
        ))}
        {glance.pairedWithoutAuto.map((name) => (
          <MenuBarExtra.Item
            key={name}
            title={`Change for ${name}`}
            subtitle="Paired"
            onAction={() => act(() => changePaired(name))}
          />
        ))}
        <MenuBarExtra.Item title="No, Thanks" onAction={() => act(declineAuto)} />
      </MenuBarExtra.Section>
    </MenuBarExtra.Submenu>
  );
}
