import { Alert, confirmAlert, showToast, Toast } from "@raycast/api";
import { regenerateApiKey } from "../../core/supervisor/wish";
import { paths, syncServer } from "../server";

export async function regenerateKey(onDone: () => void): Promise<void> {
  const isConfirmed = await confirmAlert({
    title: "Regenerate the API Key?",
    message: "Every client that has the old key is locked out at once. Those listed by name in Clients are not.",
    primaryAction: { title: "Regenerate", style: Alert.ActionStyle.Destructive },
  });
  if (!isConfirmed) return;
  regenerateApiKey(paths);
  onDone();
  await syncServer();
  await showToast({ style: Toast.Style.Success, title: "Regenerated the API Key" });
}
