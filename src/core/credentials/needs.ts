import type { Preference } from "../catalog/extension";

/** What the user has to do before a tool or command can work. */
export type Need =
  | { kind: "preference"; preferences: Preference[] }
  | { kind: "sign-in" }
  /** `isDenied`: lending is on, and Raycast does not give this user the API. */
  | { kind: "lending"; api: string; isDenied: boolean };

const API_TITLES = new Map([
  ["AI", "Raycast AI"],
  ["BrowserExtension", "Raycast's browser extension"],
  ["WindowManagement", "Raycast's window management"],
  ["getSelectedText", "the selected text"],
]);

/** Completes "It needs …". */
export function describeNeed(need: Need): string {
  if (need.kind === "sign-in") return "a sign-in";
  if (need.kind === "preference") return need.preferences.map(({ title }) => `"${title}"`).join(" and ");
  const api = API_TITLES.get(need.api) ?? need.api;
  return `${api}, which ${need.isDenied ? "Raycast does not give this user" : "RayBridge can borrow once lending is on"}`;
}
