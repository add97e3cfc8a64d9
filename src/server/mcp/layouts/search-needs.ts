import type { Entry } from "../../../core/catalog/extension";
import { describeNeed, type Need } from "../../../core/credentials/needs";
import { assessExtensions } from "../../../core/credentials/readiness";
import { readPreferencesFile } from "../../../core/settings/preferences-file";
import type { Setting, Target } from "./layout";

/** What the user has to do before each of these can work. It names no preference's value. */
export function needsOf(targets: Target[], { paths, catalog }: Setting): Map<Entry, string> {
  const { installed, config } = catalog;
  const concerned = installed.filter(({ name }) => targets.some(({ extension }) => extension.name === name));
  try {
    const assessed = assessExtensions(paths, concerned, config, readPreferencesFile(paths, installed));
    return new Map(
      targets.flatMap(({ extension, entry }) => {
        const need = assessed.find((one) => one.extension.name === extension.name)?.needs.get(entry.id);
        return need ? [[entry, wordsFor(need)]] : [];
      }),
    );
  } catch {
    // A broken file must not stop a search. The call says what is wrong with it.
    return new Map();
  }
}

function wordsFor(need: Need): string {
  const what = `${need.kind === "preference" ? "the preference " : ""}${describeNeed(need)}`;
  return `Not set up: it first needs ${what}. The user sees to that in RayBridge's Manage Extensions.`;
}
