import { showToast, Toast } from "@raycast/api";
import { messageOf } from "../core/util/errors";

export async function showingFailure(work: () => unknown): Promise<void> {
  try {
    await work();
  } catch (error) {
    await showToast({ style: Toast.Style.Failure, title: "That Did Not Work", message: messageOf(error) });
  }
}
