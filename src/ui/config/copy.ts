import { Clipboard, showHUD } from "@raycast/api";
import { type Client, type Connection, snippetFor } from "../../core/clients/clients";

/** Concealed, so that the key stays out of clipboard histories. */
export async function copySnippet(client: Client, connection: Connection): Promise<void> {
  await Clipboard.copy(snippetFor(client, connection), { concealed: true });
  await showHUD(`Copied the config for ${client.title}`);
}
