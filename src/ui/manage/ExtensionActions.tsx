/* eslint-disable @raycast/prefer-title-case -- The rule takes the "In" of "Sign In" for a preposition. */
import { Action, ActionPanel, Alert, confirmAlert, Icon, showToast } from "@raycast/api";
import type { ReactNode } from "react";
import { setExposed, setLevel } from "../../core/catalog/changes";
import { exposedEntries } from "../../core/catalog/exposure";
import { signOut } from "../../core/credentials/grants";
import { retryKeychain } from "../../core/credentials/keychain";
import type { Readiness } from "../../core/credentials/readiness";
import { clearStoredData } from "../../core/credentials/record";
import { canReadDatabase } from "../../core/settings/raycast-app";
import { ownLevelOf } from "../../core/settings/tools-config";
import { LevelActions } from "../LevelActions";
import { INHERITED } from "../levels";
import { paths } from "../server";
import { AllCommandsAction } from "./AllCommandsAction";
import { AllExtensionsActions } from "./AllExtensionsActions";
import { EntryList } from "./EntryList";
import { ImportForm } from "./ImportForm";
import { SetUpActions } from "./SetUpActions";
import type { LiveOverview } from "./useOverview";

export function ExtensionActions({ readiness, overview }: { readiness: Readiness; overview: LiveOverview }): ReactNode {
  const { extension, need, signIns } = readiness;
  const { name } = extension;
  const { config, act, edit, reload, signIn } = overview;
  const isOn = exposedEntries(config, extension).length > 0;

  async function clear(): Promise<void> {
    const isConfirmed = await confirmAlert({
      title: `Clear RayBridge's Data for ${extension.title}?`,
      message:
        "This removes the storage, cache and sign-ins that RayBridge keeps for it. Preferences, and Raycast's own data, stay.",
      primaryAction: { title: "Clear", style: Alert.ActionStyle.Destructive },
    });
    if (isConfirmed) clearStoredData(paths, name);
  }

  async function retry(): Promise<void> {
    retryKeychain(paths);
    await showToast({ title: "The Next Call Asks the Keychain Again" });
  }

  return (
    <ActionPanel>
      <ActionPanel.Section>
        <SetUpActions readiness={readiness} need={need} overview={overview}>
          <Action.Push
            icon={Icon.List}
            title="Choose Tools and Commands"
            target={<EntryList name={name} />}
            onPop={reload}
          />
        </SetUpActions>
      </ActionPanel.Section>
      <ActionPanel.Section>
        <Action
          icon={Icon.Switch}
          title={isOn ? "Hide from Clients" : "Expose to Clients"}
          shortcut={{ modifiers: ["cmd"], key: "t" }}
          onAction={() => edit(setExposed(extension, !isOn))}
        />
        <AllCommandsAction extension={extension} config={config} edit={edit} />
        <LevelActions
          title="Ask for This Extension"
          shortcut={{ modifiers: ["cmd"], key: "l" }}
          own={ownLevelOf(config, name)}
          inherited={INHERITED.extension}
          onPick={(level) => edit(setLevel(level, name))}
        />
      </ActionPanel.Section>
      {signIns.map(({ provider, source }) => (
        <ActionPanel.Section key={provider.id}>
          <Action
            icon={Icon.Person}
            title={`Sign In to ${provider.name}`}
            onAction={() => signIn(extension, provider.id)}
          />
          {(source === "RayBridge" || source === "Raycast") && (
            <Action
              icon={Icon.Logout}
              title={`Sign Out of ${provider.name}`}
              onAction={() => act(() => signOut(paths, name, provider))}
            />
          )}
        </ActionPanel.Section>
      ))}
      <AllExtensionsActions overview={overview} />
      <ActionPanel.Section>
        <Action.Push
          icon={Icon.Download}
          title="Import from Raycast"
          shortcut={{ modifiers: ["cmd"], key: "i" }}
          target={<ImportForm onDone={reload} />}
        />
        {canReadDatabase(paths) && <Action icon={Icon.Key} title="Retry Keychain Access" onAction={() => act(retry)} />}
        <Action
          icon={Icon.Trash}
          title="Clear Stored Data"
          style={Action.Style.Destructive}
          onAction={() => act(clear)}
        />
      </ActionPanel.Section>
    </ActionPanel>
  );
}
