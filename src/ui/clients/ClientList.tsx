import { Action, ActionPanel, Alert, confirmAlert, Icon, List, useNavigation } from "@raycast/api";
import type { ReactNode } from "react";
import type { Access } from "../../core/clients/access";
import { clientsOverview, type ClientSummary, describeLastUse, KINDS } from "../../core/clients/overview";
import { changeClient, damageOf, narrowClient, removeClient } from "../../core/clients/registry";
import { describeShare, type Share } from "../../core/clients/share";
import { RegenerateKey } from "../config/RegenerateKey";
import { AnswerList } from "../history/AnswerList";
import { useRead } from "../hooks/useRead";
import { LevelActions } from "../LevelActions";
import { describeClientLevel, INHERITED } from "../levels";
import { plain, section } from "../markdown";
import { paths } from "../server";
import { AddClient } from "./AddClient";
import { showingFailure } from "../failure";
import { SharePicker } from "./SharePicker";

const CLIENT_ICONS: Record<ClientSummary["kind"], Icon> = { key: Icon.Key, relay: Icon.Desktop, paired: Icon.Globe };

/** Who has access, to what, and when they last used it. */
export function ClientList(): ReactNode {
  const [{ clients, defaultKey, damaged }, refresh] = useRead(() => clientsOverview(paths));
  const { pop } = useNavigation();

  async function remove(name: string): Promise<void> {
    const isConfirmed = await confirmAlert({
      title: `Remove ${name}?`,
      message: "It loses its access at once, and its running calls are stopped.",
      primaryAction: { title: "Remove", style: Alert.ActionStyle.Destructive },
    });
    if (isConfirmed) await showingFailure(() => removeClient(paths, name)).then(refresh);
  }

  function narrow(name: string, share: Share): void {
    narrowClient(paths, name, share);
    refresh();
    pop();
  }

  const add = (
    <Action.Push
      icon={Icon.Plus}
      title="Add Client"
      shortcut={{ modifiers: ["cmd"], key: "n" }}
      target={<AddClient onAdded={refresh} />}
    />
  );
  const answers = <Action.Push icon={Icon.Shield} title="Show Remembered Answers" target={<AnswerList />} />;
  const removal = (name: string): ReactNode => (
    <Action
      icon={Icon.Trash}
      title="Remove Client"
      style={Action.Style.Destructive}
      shortcut={{ modifiers: ["ctrl"], key: "x" }}
      onAction={() => remove(name)}
    />
  );

  return (
    <List isShowingDetail navigationTitle="Clients" searchBarPlaceholder="Search clients">
      {clients.map(({ id, name, kind, share, confirm, lastUsedAt }) => (
        <List.Item
          key={id}
          id={id}
          icon={CLIENT_ICONS[kind]}
          title={name}
          detail={detailOf(name, `${KINDS[kind]}, ${describeLastUse(lastUsedAt)}`, { share, confirm })}
          actions={
            <ActionPanel>
              <Action.Push
                icon={Icon.Filter}
                title="Change Share"
                target={
                  <SharePicker
                    title={name}
                    initial={share}
                    submitTitle="Save Share"
                    onPick={(picked) => narrow(name, picked)}
                  />
                }
              />
              {add}
              <LevelActions
                title="Ask for This Client"
                shortcut={{ modifiers: ["cmd"], key: "l" }}
                own={confirm}
                inherited={INHERITED.client}
                onPick={(level) => showingFailure(() => changeClient(paths, name, { confirm: level })).then(refresh)}
              />
              {answers}
              {removal(name)}
            </ActionPanel>
          }
        />
      ))}
      {damaged.map((name) => (
        <List.Item
          key={name}
          icon={Icon.Warning}
          title={name}
          detail={<List.Item.Detail markdown={plain(damageOf(name))} />}
          actions={<ActionPanel>{removal(name)}</ActionPanel>}
        />
      ))}
      <List.Item
        id="default"
        icon={Icon.Key}
        title="Default Key"
        detail={detailOf("Default Key", `in every copied config, ${describeLastUse(defaultKey.lastUsedAt)}`, {
          share: "all",
        })}
        actions={
          <ActionPanel>
            {add}
            {answers}
            <RegenerateKey onDone={refresh} />
          </ActionPanel>
        }
      />
    </List>
  );
}

function detailOf(name: string, facts: string, { share, confirm }: Access): ReactNode {
  const items = Array.isArray(share) && share.length > 0 ? share : [describeShare(share)];
  const parts = [
    `## ${plain(name)}`,
    `_${plain(facts)}_`,
    describeClientLevel(confirm),
    section("May use", items.map(plain)),
  ];
  return <List.Item.Detail markdown={parts.join("\n\n")} />;
}
