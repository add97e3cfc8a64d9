import type { JsonObject } from "../../core/util/json";
import { createApplications } from "./applications";
import { canAccess, createBorrowed } from "./borrowed";
import { createCache } from "./cache";
import { createClipboard } from "./clipboard";
import { createActions } from "./components/actions";
import { views } from "./components/views";
import { constants } from "./constants";
import { addDeprecated } from "./deprecated";
import { createEnvironment } from "./environment";
import { createFeedback } from "./feedback";
import { createFiles } from "./files";
import { createLaunchCommand } from "./launch";
import { createLocalStorage } from "./local-storage";
import { createNavigation } from "./navigation";
import { createOAuth } from "./oauth";
import type { Run } from "./run";
import { createSelection } from "./selection";
import { createPreferenceOpeners } from "./unavailable";
import { addVersion2 } from "./version-2";

/** `@raycast/api` for one run. A plain object: bundles copy its own properties, and test whether an API exists. */
export function createApi(run: Run): JsonObject {
  const services = { Clipboard: createClipboard(run), ...createFiles(run), ...createNavigation(run) };
  const { getSelectedText, ...borrowed } = createBorrowed(run);
  const parts = [
    constants,
    createApplications(),
    views,
    services,
    createActions(services),
    createEnvironment(run.job, (wanted) => canAccess(run, api, wanted)),
    createFeedback(run),
    borrowed,
    createPreferenceOpeners(run),
    createSelection(run, getSelectedText),
    { launchCommand: createLaunchCommand(run) },
    { Cache: createCache(run), LocalStorage: createLocalStorage(run), OAuth: createOAuth(run) },
  ];
  // On Node 20 this is twice as quick as spreading them, and it runs for nearly every call.
  const api: JsonObject = Object.assign({}, ...parts);
  return addDeprecated(addVersion2(api, run));
}
