/* eslint-disable @raycast/prefer-title-case -- The rule takes the "In" of "Sign In" for a preposition. */
import { Action, Icon, openExtensionPreferences } from "@raycast/api";
import type { ReactNode } from "react";
import type { Need } from "../../core/credentials/needs";
import type { Readiness } from "../../core/credentials/readiness";
import { isLendable } from "../needs";
import { PreferencesForm } from "./PreferencesForm";
import type { LiveOverview } from "./useOverview";

interface Props {
  readiness: Readiness;
  need?: Need;
  overview: LiveOverview;
  /** The row's first action where nothing is needed. */
  children: ReactNode;
}

/** The ways to set an extension up. The one that meets `need` comes first, so that Return runs it. */
export function SetUpActions({ readiness, need, overview: { signIn, reload }, children }: Props): ReactNode {
  const { extension, preferences, usesOAuth, needs } = readiness;
  const ways: Record<Need["kind"], ReactNode> = {
    preference: preferences.length > 0 && (
      <Action.Push
        key="preference"
        icon={Icon.Gear}
        title="Set Preferences"
        target={<PreferencesForm readiness={readiness} />}
        onPop={reload}
      />
    ),
    "sign-in": usesOAuth && (
      <Action
        key="sign-in"
        icon={Icon.Person}
        title="Sign In"
        onAction={() => signIn(extension, nextProvider(readiness))}
      />
    ),
    lending: [...needs.values()].some(isLendable) && (
      <Action key="lending" icon={Icon.Stars} title="Turn On Lending" onAction={openExtensionPreferences} />
    ),
  };
  const first = need && ways[need.kind];
  return (
    <>
      {first}
      {children}
      {Object.values(ways).filter((way) => way !== first)}
    </>
  );
}

/** A provider that is known to be missing. Without one, the extension's code decides. */
function nextProvider({ signIns }: Readiness): string | undefined {
  return signIns.find(({ source }) => source === "none")?.provider.id;
}
