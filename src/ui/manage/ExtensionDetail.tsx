import { List } from "@raycast/api";
import type { ReactNode } from "react";
import { isExposed } from "../../core/catalog/exposure";
import { DENIED, isKeychainDenied } from "../../core/credentials/keychain";
import type { ResolvedPreference } from "../../core/credentials/preferences";
import type { Readiness, SignIn } from "../../core/credentials/readiness";
import { canReadDatabase } from "../../core/settings/raycast-app";
import type { ToolsConfig } from "../../core/settings/tools-config";
import { clip, joinPresent, oneLine } from "../../core/util/text";
import { codeBlock, plain } from "../markdown";
import { STATE_TITLES } from "../overview";
import { paths } from "../server";

const SOURCES: Record<ResolvedPreference["source"], string> = {
  "preferences.json": "from preferences.json",
  Raycast: "from Raycast",
  default: "the default",
  unset: "not set",
};

const SIGN_INS: Record<SignIn["source"], string> = {
  RayBridge: "signed in through RayBridge",
  Raycast: "signed in through Raycast",
  storage: "signed in, in the extension's own storage. Clear Stored Data signs out",
  unneeded: "not signed in, and the last call did without",
  none: "**not signed in**",
};

/** Says where each value comes from, and never what it is. */
export function ExtensionDetail({ readiness, config }: { readiness: Readiness; config: ToolsConfig }): ReactNode {
  const { extension, state, preferences, missing, signIns, lastError } = readiness;
  const markdown = joinPresent(
    [
      `## ${plain(oneLine(extension.title))}: ${STATE_TITLES[state]}`,
      plain(extension.description),
      state === "unchecked" && "What it needs may be stored in Raycast, which is read when a client first calls it.",
      canReadDatabase(paths) && isKeychainDenied(paths) && plain(DENIED),
      section(
        "Sign-Ins",
        signIns.map(({ provider, source }) => `${plain(oneLine(provider.name))}: ${SIGN_INS[source]}`),
      ),
      section(
        "Preferences",
        preferences.map(({ preference, source, scope, flaw }) => {
          const isMissing = source === "unset" && missing.some(({ name }) => name === preference.name);
          const origin = isMissing ? "**required, and not set**" : SOURCES[source];
          const title = plain(oneLine(scope ? `${preference.title} (${scope})` : preference.title));
          return `${title}: ${flaw ? `**line ${flaw.line} of preferences.json is unclear**` : origin}`;
        }),
      ),
      lastError &&
        `### Last Error\n\n${plain(`${lastError.tool}, ${new Date(lastError.at).toLocaleString()}`)}\n\n${codeBlock(lastError.message)}`,
      section(
        "Tools and Commands",
        extension.entries.map((entry) => {
          const summary = plain(clip(oneLine(entry.description || entry.title), 200));
          return `**${plain(oneLine(entry.id))}**${isExposed(config, extension, entry) ? "" : " (off)"}: ${summary}`;
        }),
      ),
    ],
    "\n\n",
  );
  return <List.Item.Detail markdown={markdown} />;
}

function section(title: string, lines: string[]): string | false {
  return lines.length > 0 && `### ${title}\n\n${lines.map((line) => `- ${line}`).join("\n")}`;
}
