import { type Application, Form } from "@raycast/api";
import type { ReactNode } from "react";
import type { Preference } from "../../core/catalog/extension";
import type { ResolvedPreference } from "../../core/credentials/preferences";
import { isObject } from "../../core/util/json";
import { joinPresent } from "../../core/util/text";

export type FieldValue = string | boolean | string[];

interface Props {
  resolved: ResolvedPreference;
  /** The tools or commands that it belongs to, if not to the whole extension. */
  scope: string[];
  applications: Application[];
  error?: string;
  onChange(value: FieldValue): void;
}

/** Holds what preferences.json has. Left empty, Raycast's stored value or the default applies. */
export function PreferenceField({ resolved, scope, applications, error, onChange }: Props): ReactNode {
  const { preference, source } = resolved;
  const { type, title, required, description } = preference;
  const initial = initialValue(resolved);
  const text = String(initial);
  const fallback = source === "Raycast" ? "Stored in Raycast" : defaultInWords(preference);
  const common = {
    id: idOf(resolved),
    title: required && type !== "checkbox" ? `${title} *` : title,
    info:
      joinPresent([resolved.flaw?.message, description, scope.length > 0 && `For ${scope.join(", ")}.`], "\n") ||
      undefined,
    error,
    onChange,
  };

  if (type === "checkbox")
    return <Form.Checkbox {...common} label={preference.label} defaultValue={initial === true} />;
  if (type === "file" || type === "directory") {
    const kinds = { canChooseFiles: type === "file", canChooseDirectories: type === "directory" };
    return <Form.FilePicker {...common} {...kinds} allowMultipleSelection={false} defaultValue={text ? [text] : []} />;
  }
  if (type === "dropdown" || type === "appPicker") {
    const choices =
      type === "dropdown" ? preference.data : applications.map(({ name, path }) => ({ title: name, value: path }));
    const titles = new Map([
      ["", fallback ?? "Not Set"],
      [text, text || (fallback ?? "Not Set")],
    ]);
    choices.forEach(({ title, value }) => titles.set(value, title));
    return (
      <Form.Dropdown {...common} defaultValue={text}>
        {[...titles].map(([value, title]) => (
          <Form.Dropdown.Item key={value} value={value} title={title} />
        ))}
      </Form.Dropdown>
    );
  }
  const Field = type === "password" ? Form.PasswordField : Form.TextField;
  return <Field {...common} placeholder={fallback ?? preference.placeholder} defaultValue={text} />;
}

export function idOf({ preference, scope }: Pick<ResolvedPreference, "preference" | "scope">): string {
  return scope ? `${scope}/${preference.name}` : preference.name;
}

export function initialValue({ preference, value, source }: ResolvedPreference): string | boolean {
  if (preference.type === "checkbox") return value === true;
  if (source !== "preferences.json") return "";
  return String(isObject(value) ? value.path || value.name : value);
}

function defaultInWords({ type, default: value, data }: Preference): string | undefined {
  const choice = data.find((one) => one.value === value) ?? data[0];
  const words = type === "dropdown" ? choice?.title : type === "password" ? value && "set" : value;
  return words ? `Default: ${words}` : undefined;
}
