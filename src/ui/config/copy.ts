import { Clipboard, showHUD } from "@raycast/api";
import type { App } from "../../core/clients/apps";
import { type Connection, snippetFor } from "../../core/clients/snippets";

/** Concealed, so that the key stays out of clipboard histories. */
export async function copySnippet(app: App, connection: Connection): Promise<void> {
  await Clipboard.copy(snippetFor(app, connection), { concealed: true });
  await showHUD(`Copied the config for ${app.title}`);
}
