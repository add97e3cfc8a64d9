import { Catalog } from "../core/catalog/catalog";
import { exposedEntries, exposedUnasked } from "../core/catalog/exposure";
import type { Extension } from "../core/catalog/extension";
import type { Access } from "../core/clients/access";
import { itemOf } from "../core/clients/share";
import { isAtLeast } from "../core/settings/levels";
import type { Paths } from "../core/settings/paths";
import { levelOf, ownLevelOf, type ToolsConfig } from "../core/settings/tools-config";
import { logToStderr } from "../core/system/log";
import { count, quoteForShell } from "../core/util/text";

const RISK = "a model can run programs and change things without asking you";

/** What a model can do unasked, if anything, and the command that ends that. */
export function findUnasked(config: ToolsConfig, installed: Extension[]): { risk: string; offer: string } | undefined {
  const unasked = exposedUnasked(config, installed);
  if (unasked.length === 0) return undefined;
  const names = isAtLeast(levelOf(config), "changes") ? unasked.flatMap((one) => laxPlaces(config, one)) : [];
  return { risk: `in ${count(unasked.length, "extension")}, ${RISK}`, offer: offerFor(names) };
}

/** After much was exposed at once. Like every offer it goes to stderr, since scripts read stdout. */
export function warnIfUnasked(config: ToolsConfig, installed: Extension[]): void {
  const unasked = findUnasked(config, installed);
  if (unasked) logToStderr(`Now, ${unasked.risk}. ${unasked.offer}`);
}

/** After a client was let in, unless the user has chosen a level for it or for all. */
export function offerChanges(paths: Paths, { confirm }: Access): void {
  const { config, configError } = new Catalog(paths, () => {});
  if (!confirm && !config.level && !configError) logToStderr(`With no level set, ${RISK}. ${offerFor([])}`);
}

function offerFor(names: string[]): string {
  return `To be asked first, run \`${["raybridge confirm changes", ...names.map(quoteForShell)].join(" ")}\`.`;
}

/** Where an extension has a level of its own that is below `changes`. */
function laxPlaces(config: ToolsConfig, extension: Extension): string[] {
  const isLax = (id?: string): boolean => !isAtLeast(ownLevelOf(config, extension.name, id) ?? "changes", "changes");
  const entries = exposedEntries(config, extension).filter(({ id }) => isLax(id));
  return [...(isLax() ? [extension.name] : []), ...entries.map((entry) => itemOf(extension, entry))];
}
