import { discoverExtensions } from "../core/catalog/discover";
import type { Extension } from "../core/catalog/extension";
import { type ConfigChange, editToolsConfig } from "../core/settings/tools-config";
import { paths } from "./server";

/** Changes tools.json, for the extensions that are installed at this moment. */
export function editTools(change: (installed: Extension[]) => ConfigChange): void {
  const installed = discoverExtensions(paths).extensions;
  editToolsConfig(paths, installed, change(installed));
}
