import { Icon, MenuBarExtra } from "@raycast/api";
import type { ReactNode } from "react";
import { DEFAULT_CLIENT } from "../../core/clients/records";
import { oneLine } from "../../core/util/text";
import type { Activity } from "../../core/supervisor/protocol";

const ICONS: Record<Activity["outcome"], Icon> = {
  ok: Icon.CheckCircle,
  failed: Icon.XMarkCircle,
  refused: Icon.Lock,
  cancelled: Icon.MinusCircle,
};

export function RecentCalls({ calls }: { calls: Activity[] }): ReactNode {
  return (
    <MenuBarExtra.Submenu icon={Icon.Clock} title="Recent Calls">
      {calls.length === 0 && <MenuBarExtra.Item title="None Yet" />}
      {calls.map(({ name, client, outcome, durationMs, at }, index) => (
        <MenuBarExtra.Item
          key={index}
          icon={ICONS[outcome]}
          title={`${index + 1}. ${oneLine(name)}`}
          subtitle={`${outcome}, ${durationMs} ms, ${timeOf(at)}${byline(client)}`}
        />
      ))}
    </MenuBarExtra.Submenu>
  );
}

/** The default key could be anyone's. */
function byline(client: string | undefined): string {
  return client === undefined || client === DEFAULT_CLIENT.name ? "" : `, by ${oneLine(client)}`;
}

export function timeOf(timestamp: number): string {
  return new Date(timestamp).toTimeString().slice(0, "00:00".length);
}
