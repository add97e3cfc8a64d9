import { editDocument, readDocument } from "./config-file";
import type { Paths } from "./paths";
import type { ConfigChange, Outline } from "./tools/config";
import { changeTools } from "./tools/edit";
import { type Interpretation, interpretTools } from "./tools/interpret";
import { provideSchema } from "./tools/schema";

export * from "./tools/config";

export function readToolsConfig(paths: Paths, installed: Outline[]): Interpretation {
  return interpretTools(readDocument(paths.tools), installed);
}

/** Applies `change` to the file as it is now, and writes the keys that came out different. */
export function editToolsConfig(paths: Paths, installed: Outline[], change: ConfigChange): void {
  editDocument(paths.tools, (document) => changeTools(document, installed, change));
  provideSchema(paths, readDocument(paths.tools));
}
