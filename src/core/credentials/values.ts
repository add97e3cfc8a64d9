import { fileURLToPath } from "node:url";
import type { Preference } from "../catalog/extension";
import { quoted } from "../settings/members";
import { switchOf } from "../settings/spelling";
import { isObject } from "../util/json";

/** Neither is there if the preference was left empty. */
export interface Reading {
  value?: unknown;
  /** What it should have been. */
  expected?: string;
}

/** What someone meant who typed `typed` for this preference. */
export function valueFor(preference: Preference, typed: unknown): Reading {
  const { type, data } = preference;
  const isEmptyChoice = typed === "" && type === "dropdown" && data.some(({ value }) => value === "");
  // Empty text counts as unset: some versions of `@raycast/utils` would take it for a token.
  if ((typed ?? "") === "" && !isEmptyChoice) return {};
  if (isNoApp(preference, typed)) return {};
  if (type === "appPicker" && isObject(typed)) {
    const isApp = [typed.name, typed.path, typed.bundleId].some((part) => typeof part === "string");
    return isApp ? { value: typed } : { expected: "an app's name, path or bundle id" };
  }

  const text = typeof typed === "object" ? undefined : String(typed);
  if (type === "checkbox") {
    const value = switchOf(text);
    return value === undefined ? { expected: "true or false" } : { value };
  }
  if (type === "dropdown" && data.length > 0) return choiceFor(preference, text);
  if (text === undefined) return { expected: "one text, in double quotes" };
  if (type === "file" || type === "directory") return pathFor(text);
  if (type === "password" && /^\$\{[\w:]+\}$/.test(text)) return { expected: "the value itself, and no variable" };
  return { value: text };
}

/** How Raycast stores an app picker that was left empty. */
export function isNoApp({ type }: Preference, value: unknown): boolean {
  return type === "appPicker" && value === "none";
}

function choiceFor({ data }: Preference, text: string | undefined): Reading {
  if (data.some(({ value }) => value === text)) return { value: text };
  const plain = (words?: string): string | undefined => words?.trim().toLowerCase().normalize();
  const titled = data.filter(({ title }) => title === text);
  const alike = data.filter(({ title, value }) => [plain(title), plain(value)].includes(plain(text)));
  const [value, ...others] = new Set((titled.length > 0 ? titled : alike).map((choice) => choice.value));
  if (value !== undefined && others.length === 0) return { value };
  const choices = data.slice(0, 20).map((choice) => quoted(choice.value));
  return { expected: `one of ${choices.join(", ")}${data.length > choices.length ? ", …" : ""}` };
}

/** A path as Finder, a terminal or a browser hands it over. */
function pathFor(text: string): Reading {
  const path = text
    .trim()
    .replace(/^'(.*)'$/, "$1")
    .replace(/^\$(HOME|\{HOME\})(?=\/|$)/, "~")
    .replace(/\\([ ()&'~])/g, "$1");
  if (/^file:\/\/\/([^%]|%(?!2f)[\da-f]{2})*$/i.test(path)) return { value: fileURLToPath(path) };
  return /^(\/|~\/|~$)/.test(path) ? { value: path } : { expected: "a whole path, which starts with / or ~/" };
}
