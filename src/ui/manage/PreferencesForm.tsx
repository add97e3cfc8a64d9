import { Action, ActionPanel, Form, getApplications, Icon, showToast, useNavigation } from "@raycast/api";
import { showFailureToast, usePromise } from "@raycast/utils";
import { type ReactNode, useState } from "react";
import type { Readiness } from "../../core/credentials/readiness";
import { savePreferences } from "../../core/settings/preferences-file";
import { paths } from "../server";
import { type FieldValue, initialValue, PreferenceField } from "./PreferenceField";

/** A form made from another extension's manifest. It writes only what the user changed. */
export function PreferencesForm({ readiness }: { readiness: Readiness }): ReactNode {
  const { extension, preferences, missing, state } = readiness;
  const { pop } = useNavigation();
  const [unfilled, setUnfilled] = useState<string[]>([]);
  const hasAppPicker = preferences.some(({ preference }) => preference.type === "appPicker");
  const { data: applications = [], isLoading } = usePromise(() => getApplications(), [], { execute: hasAppPicker });

  async function save(values: Record<string, FieldValue>): Promise<void> {
    const entered = (name: string): string | boolean => [values[name]].flat()[0] ?? "";
    const lacking =
      state === "needs-preference" ? missing.map(({ name }) => name).filter((name) => entered(name) === "") : [];
    setUnfilled(lacking);
    if (lacking.length > 0) return;

    const changes = preferences
      .filter((resolved) => entered(resolved.preference.name) !== initialValue(resolved))
      .map(({ preference: { name, type } }) => {
        const value = entered(name);
        const application = type === "appPicker" ? applications.find(({ path }) => path === value) : undefined;
        return [name, value === "" ? undefined : (application ?? value)];
      });
    try {
      savePreferences(paths, extension.name, Object.fromEntries(changes));
    } catch (error) {
      return void (await showFailureToast(error, { title: "Nothing Was Saved" }));
    }
    pop();
    await showToast({ title: "Saved", message: "It applies to the next call." });
  }

  const scopeOf = (name: string): string[] =>
    extension.entries.filter((entry) => entry.preferences.some((own) => own.name === name)).map(({ title }) => title);

  return (
    <Form
      isLoading={hasAppPicker && isLoading}
      navigationTitle={`${extension.title} Preferences`}
      actions={
        <ActionPanel>
          <Action.SubmitForm icon={Icon.Check} title="Save Preferences" onSubmit={save} />
        </ActionPanel>
      }
    >
      <Form.Description text="These apply to calls through RayBridge, not to the extension inside Raycast. * marks what is required." />
      {preferences.map((resolved) => {
        const { name } = resolved.preference;
        return (
          <PreferenceField
            key={name}
            resolved={resolved}
            scope={scopeOf(name)}
            applications={applications}
            error={unfilled.includes(name) ? "This is required" : undefined}
            onChange={() => setUnfilled((names) => names.filter((other) => other !== name))}
          />
        );
      })}
    </Form>
  );
}
