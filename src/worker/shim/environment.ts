import { join } from "node:path";
import type { JsonObject } from "../../core/util/json";
import type { Job } from "../../core/messages/job";

export function createEnvironment(
  { extension, entry, preferences, raycastVersion, launch }: Job,
  canAccess: (api: unknown) => boolean,
): JsonObject {
  const isTool = entry.mode === "tool";
  // `withAccessToken` turns a tool into a React component in any other mode.
  const mode = isTool ? "no-view" : entry.mode;
  const { declared, values } = preferences;
  return {
    environment: {
      raycastVersion,
      ownerOrAuthorName: extension.owner,
      extensionName: extension.name,
      commandName: isTool ? `tools/${entry.name}` : entry.name,
      commandMode: mode,
      entryPointType: isTool ? "tool" : "command",
      entryPointName: entry.name,
      entryPointMode: mode,
      assetsPath: join(extension.folder, "assets"),
      supportPath: extension.supportPath,
      isDevelopment: false,
      appearance: "light",
      theme: "light",
      textSize: "medium",
      launchType: launch?.isBackground ? "background" : "userInitiated",
      canAccess,
    },
    getPreferenceValues: () => ({ ...values }),
    preferences: Object.fromEntries(declared.map((one) => [one.name, { ...one, value: values[one.name] }])),
  };
}
