import { Icon, MenuBarExtra } from "@raycast/api";
import type { ReactNode } from "react";
import { DEFAULT_CLIENT } from "../../core/clients/records";
import { oneLine } from "../../core/util/text";
import type { Activity } from "../../core/supervisor/protocol";
import { OUTCOME_ICONS } from "../history/outcomes";
import { timeOf } from "../time";
import { openHistory } from "./launch";

export function RecentCalls({ calls }: { calls: Activity[] }): ReactNode {
  return (
    <MenuBarExtra.Submenu icon={Icon.Clock} title="Recent Calls">
      {calls.map(({ id, name, client, outcome, durationMs, at }, index) => (
        <MenuBarExtra.Item
          key={index}
          icon={OUTCOME_ICONS[outcome]}
          title={`${index + 1}. ${oneLine(name)}`}
          subtitle={`${outcome}, ${durationMs} ms, ${timeOf(at)}${byline(client)}`}
          onAction={() => openHistory({ id })}
        />
      ))}
      <MenuBarExtra.Section>
        <MenuBarExtra.Item
          title="Show History…"
          shortcut={{ modifiers: ["cmd"], key: "y" }}
          onAction={() => openHistory()}
        />
      </MenuBarExtra.Section>
    </MenuBarExtra.Submenu>
  );
}

/** The default key could be anyone's. */
function byline(client: string | undefined): string {
  return client === undefined || client === DEFAULT_CLIENT.name ? "" : `, by ${oneLine(client)}`;
}
