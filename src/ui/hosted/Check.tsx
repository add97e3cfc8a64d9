import { Action, ActionPanel, Detail, Icon } from "@raycast/api";
import type { ReactNode } from "react";
import { checkPublicUrl, type Verdict } from "../../core/hosted/check";
import { findPublicServer } from "../../core/hosted/public-url";
import { joinPresent } from "../../core/util/text";
import { useLoad } from "../hooks/useLoad";
import { plain } from "../markdown";
import { paths, syncServer } from "../server";

const HEADINGS = { ok: "Passed", warning: "Warning", problem: "Failed" };

export function Check(): ReactNode {
  const { data: verdicts = [], isLoading, reload } = useLoad(check);
  const markdown = verdicts
    .map(({ level, message, fix }) =>
      joinPresent([`**${HEADINGS[level]}:** ${plain(message)}`, fix && plain(fix)], "\n\n"),
    )
    .join("\n\n");
  return (
    <Detail
      isLoading={isLoading}
      navigationTitle="Check the Way In"
      markdown={isLoading ? "Checking…" : markdown}
      actions={
        <ActionPanel>
          <Action icon={Icon.ArrowClockwise} title="Check Again" onAction={reload} />
        </ActionPanel>
      }
    />
  );
}

async function check(): Promise<Verdict[]> {
  await syncServer();
  const server = findPublicServer(paths);
  return server ? checkPublicUrl(paths, server) : [];
}
