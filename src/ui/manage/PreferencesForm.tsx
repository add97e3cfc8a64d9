import { Action, ActionPanel, Form, getApplications, Icon, showToast, useNavigation } from "@raycast/api";
import { showFailureToast } from "@raycast/utils";
import { type ReactNode, useState } from "react";
import { discoverExtensions } from "../../core/catalog/discover";
import { isMissing, type ResolvedPreference } from "../../core/credentials/preferences";
import type { Readiness } from "../../core/credentials/readiness";
import { changePreferences } from "../../core/credentials/save-preferences";
import { editPreferencesFile } from "../../core/settings/preferences-file";
import { useLoad } from "../hooks/useLoad";
import { paths } from "../server";
import { type FieldValue, idOf, initialValue, PreferenceField } from "./PreferenceField";

/** A form made from another extension's manifest. It writes only what the user changed. */
export function PreferencesForm({ readiness }: { readiness: Readiness }): ReactNode {
  const { extension, preferences, need } = readiness;
  const { pop } = useNavigation();
  const [unfilled, setUnfilled] = useState<string[]>([]);
  const hasAppPicker = preferences.some(({ preference }) => preference.type === "appPicker");
  const { data: applications = [], isLoading } = useLoad(async () => (hasAppPicker ? getApplications() : []));

  async function save(values: Record<string, FieldValue>): Promise<void> {
    const entered = (resolved: ResolvedPreference): string | boolean => [values[idOf(resolved)]].flat()[0] ?? "";
    // What only one command needs must not keep the user from saving the rest.
    const missing = need?.kind === "preference" ? need.preferences : [];
    const isNeeded = (one: ResolvedPreference): boolean =>
      isMissing(one) && one.preference.required && missing.some(({ name }) => name === one.preference.name);
    const lacking = preferences.filter((one) => isNeeded(one) && entered(one) === "");
    setUnfilled(lacking.map(idOf));
    if (lacking.length > 0) return;

    const changes = preferences
      .filter((resolved) => resolved.flaw || entered(resolved) !== initialValue(resolved))
      .map((resolved) => {
        const { preference, scope } = resolved;
        const value = entered(resolved);
        const application = preference.type === "appPicker" && applications.find(({ path }) => path === value);
        return { extension, preference, scope, value: value === "" ? undefined : application || value };
      });
    try {
      editPreferencesFile(paths, discoverExtensions(paths).extensions, (file) => changePreferences(file, changes));
    } catch (error) {
      return void (await showFailureToast(error, { title: "Nothing Was Saved" }));
    }
    pop();
    await showToast({ title: "Saved", message: "It applies to the next call." });
  }

  const scopeOf = ({ preference, scope }: ResolvedPreference): string[] => {
    const isOwn = (id: string): boolean => preferences.some((one) => idOf(one) === idOf({ preference, scope: id }));
    return extension.entries
      .filter((entry) => entry.preferences.some(({ name }) => name === preference.name))
      .filter(({ id }) => (scope ? id === scope : !isOwn(id)))
      .map(({ title }) => title);
  };

  return (
    <Form
      isLoading={isLoading}
      navigationTitle={`${extension.title} Preferences`}
      actions={
        <ActionPanel>
          <Action.SubmitForm icon={Icon.Check} title="Save Preferences" onSubmit={save} />
        </ActionPanel>
      }
    >
      <Form.Description text="These apply to calls through RayBridge, not to the extension inside Raycast. * marks what is required." />
      {preferences.map((resolved) => {
        const id = idOf(resolved);
        return (
          <PreferenceField
            key={id}
            resolved={resolved}
            scope={scopeOf(resolved)}
            applications={applications}
            error={unfilled.includes(id) ? "This is required" : undefined}
            onChange={() => setUnfilled((ids) => ids.filter((other) => other !== id))}
          />
        );
      })}
    </Form>
  );
}
