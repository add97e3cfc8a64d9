import { Action, Alert, confirmAlert, Icon, showToast, Toast } from "@raycast/api";
import type { ReactNode } from "react";
import { removeApprovals } from "../../core/approvals/answers";
import { DEFAULT_CLIENT } from "../../core/clients/records";
import { regenerateApiKey } from "../../core/supervisor/wish";
import { paths, syncServer } from "../server";

export function RegenerateKey({ onDone }: { onDone(): void }): ReactNode {
  return (
    <Action
      icon={Icon.Key}
      title="Regenerate Key"
      style={Action.Style.Destructive}
      onAction={() => regenerate(onDone)}
    />
  );
}

async function regenerate(onDone: () => void): Promise<void> {
  const isConfirmed = await confirmAlert({
    title: "Regenerate the API Key?",
    message: "Every client that has the old key is locked out at once. Those listed by name in Clients are not.",
    primaryAction: { title: "Regenerate", style: Alert.ActionStyle.Destructive },
  });
  if (!isConfirmed) return;
  regenerateApiKey(paths);
  removeApprovals(paths, ({ clientId }) => clientId === DEFAULT_CLIENT.id);
  onDone();
  await syncServer();
  await showToast({ style: Toast.Style.Success, title: "Regenerated the API Key" });
}
