import { Icon, MenuBarExtra, openExtensionPreferences } from "@raycast/api";
import type { ReactNode } from "react";
import { clip, count, joinPresent } from "../../core/util/text";
import { wishRunning, wishStopped } from "../../core/supervisor/wish";
import { wishStarted } from "../first-start";
import { HostedItem } from "../hosted/HostedItem";
import { describeServer, paths } from "../server";
import { timeOf } from "../time";
import { describeExposed } from "./model";
import type { Menu } from "./useMenu";

const MAX_LINE_LENGTH = 120;

export function ServerSection({ model, server, command }: Menu): ReactNode {
  if (!server) return <MenuBarExtra.Item title="Checking the Server…" />;
  const { state, problem } = server;
  const counts = joinPresent(
    [model && describeExposed(model), state.kind === "running" && count(state.status.sessions, "session")],
    ", ",
  );

  return (
    <MenuBarExtra.Section>
      <MenuBarExtra.Item title={describeServer(state)} />
      {counts && <MenuBarExtra.Item title={counts} />}
      <HostedItem isRunning={state.kind === "running"} />
      {state.kind === "failing" && (
        <MenuBarExtra.Item icon={Icon.Warning} title={clip(state.reason, MAX_LINE_LENGTH)} tooltip={state.reason} />
      )}
      {state.kind === "failing" && state.retryAt > Date.now() && (
        <MenuBarExtra.Item title={`Next try after ${timeOf(state.retryAt)}`} />
      )}
      {problem && (
        <MenuBarExtra.Item
          icon={Icon.Warning}
          title={clip(problem, MAX_LINE_LENGTH)}
          tooltip={problem}
          onAction={openExtensionPreferences}
        />
      )}
      {state.kind === "stopped" ? (
        <MenuBarExtra.Item
          icon={Icon.Play}
          title="Start Server"
          shortcut={{ modifiers: ["cmd"], key: "s" }}
          onAction={() => command(() => wishStarted(paths))}
        />
      ) : (
        <>
          <MenuBarExtra.Item
            icon={Icon.Stop}
            title="Stop Server"
            shortcut={{ modifiers: ["cmd"], key: "." }}
            onAction={() => command(() => wishStopped(paths))}
          />
          <MenuBarExtra.Item
            icon={Icon.ArrowClockwise}
            title="Restart Server"
            shortcut={{ modifiers: ["cmd"], key: "r" }}
            onAction={() => command(() => wishRunning(paths, {}, { anew: true }))}
          />
        </>
      )}
    </MenuBarExtra.Section>
  );
}
