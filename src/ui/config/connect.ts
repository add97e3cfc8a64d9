import { Alert, confirmAlert, showToast, Toast } from "@raycast/api";
import type { App } from "../../core/clients/apps";
import { describeReload } from "../../core/clients/places";
import { editApp, installApp, NameTaken } from "./install";

export async function connectApp(app: App): Promise<void> {
  if (!(await isReadyToEdit(app))) return;
  try {
    installApp(app);
  } catch (error) {
    if (!(error instanceof NameTaken)) throw error;
    const mayReplace = await confirmAlert({
      title: "Replace the Other Server?",
      message: `${error.message} Disconnecting puts it back.`,
      primaryAction: { title: "Replace", style: Alert.ActionStyle.Destructive },
    });
    if (!mayReplace) return;
    installApp(app, ["--replace"]);
  }
  await showToast({ style: Toast.Style.Success, title: `Connected ${app.title}`, message: nextStep(app) });
}

export async function disconnectApp(app: App): Promise<void> {
  if (!(await isReadyToEdit(app))) return;
  editApp("uninstall", app);
  await showToast({ style: Toast.Style.Success, title: `Disconnected ${app.title}`, message: nextStep(app) });
}

async function isReadyToEdit({ title, reload }: App): Promise<boolean> {
  if (reload !== "quit") return true;
  return confirmAlert({
    title: `Quit ${title} First`,
    message: "While it is open, it can overwrite the change.",
    primaryAction: { title: "Continue" },
  });
}

function nextStep(app: App): string {
  return app.reload === "quit" ? `You can open ${app.title} again.` : describeReload(app);
}
