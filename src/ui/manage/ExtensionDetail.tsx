import { List } from "@raycast/api";
import type { ReactNode } from "react";
import { isExposed } from "../../core/catalog/exposure";
import { DENIED, isKeychainDenied } from "../../core/credentials/keychain";
import { describeNeed } from "../../core/credentials/needs";
import type { ResolvedPreference } from "../../core/credentials/preferences";
import type { Readiness, SignIn } from "../../core/credentials/readiness";
import { canReadDatabase } from "../../core/settings/raycast-app";
import { levelOf } from "../../core/settings/tools-config";
import { clip, joinPresent, oneLine } from "../../core/util/text";
import { describeLevel } from "../levels";
import { codeBlock, plain, plainLine, section } from "../markdown";
import { stateTitleOf, WARNING } from "../needs";
import { paths } from "../server";
import type { LiveOverview } from "./useOverview";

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
export function ExtensionDetail({ readiness, overview }: { readiness: Readiness; overview: LiveOverview }): ReactNode {
  const { config, signInFailureOf } = overview;
  const { extension, state, need, needs, preferences, missing, signIns, lastError } = readiness;
  const markdown = joinPresent(
    [
      `## ${plainLine(extension.title)}: ${stateTitleOf(readiness)}`,
      signInFailureOf(extension),
      plain(extension.description),
      need && `**${plainLine(`It needs ${describeNeed(need)}.`)}**`,
      describeLevel(levelOf(config, extension.name)),
      state === "unchecked" && "What it needs may be stored in Raycast, which is read when a client first calls it.",
      canReadDatabase(paths) && isKeychainDenied(paths) && plain(DENIED),
      section(
        "Sign-Ins",
        signIns.map(({ provider, source }) => `${plainLine(provider.name)}: ${SIGN_INS[source]}`),
      ),
      section(
        "Preferences",
        preferences.map(({ preference, source, scope, flaw }) => {
          const isMissing = source === "unset" && missing.some(({ name }) => name === preference.name);
          const origin = isMissing ? "**required, and not set**" : SOURCES[source];
          const title = plainLine(scope ? `${preference.title} (${scope})` : preference.title);
          return `${title}: ${flaw ? `**line ${flaw.line} of preferences.json is unclear**` : origin}`;
        }),
      ),
      lastError &&
        `### Last Error\n\n${plain(`${lastError.tool}, ${new Date(lastError.at).toLocaleString()}`)}\n\n${codeBlock(lastError.message)}`,
      section(
        "Tools and Commands",
        extension.entries.map((entry) => {
          const summary = plain(clip(oneLine(entry.description || entry.title), 200));
          const own = needs.get(entry.id);
          const warning = own ? ` (${WARNING} needs ${plainLine(describeNeed(own))})` : "";
          return `**${plainLine(entry.id)}**${isExposed(config, extension, entry) ? warning : " (off)"}: ${summary}`;
        }),
      ),
    ],
    "\n\n",
  );
  return <List.Item.Detail markdown={markdown} />;
}
