import { existsSync } from "node:fs";
import { type Discovery, noExtensionsHint } from "../../core/catalog/discover";
import { exposedEntries, exposedUnasked } from "../../core/catalog/exposure";
import type { Extension } from "../../core/catalog/extension";
import { describeNeed, type Need } from "../../core/credentials/needs";
import { describeMissing } from "../../core/credentials/preferences";
import type { Readiness } from "../../core/credentials/readiness";
import { isAtLeast } from "../../core/settings/levels";
import type { Paths } from "../../core/settings/paths";
import { levelOf, type ToolsConfig } from "../../core/settings/tools-config";
import { setUpPlace } from "../../core/util/product";
import { joinPresent } from "../../core/util/text";
import { describeNeeds } from "../set-up";
import { findUnasked } from "../unasked";
import { type Finding, type Group, ok, warning } from "./finding";

const MANAGE = "Raycast under RayBridge's Manage Extensions";
const LEND = `Turn on "Lend Raycast's own APIs to extensions" in RayBridge's preferences.`;

export function checkFolders(paths: Paths, { extensions }: Discovery): Finding {
  return extensions.length > 0
    ? ok("Extensions", `${extensions.length} in ${paths.extensionRoots.filter(existsSync).join(" and ")}`)
    : warning("Extensions", "none are installed", noExtensionsHint(paths));
}

export function checkSkipped({ problems }: Discovery): Finding[] {
  return problems.map((item) => ({
    ...warning("Extensions", item, "Reinstall or rebuild that extension."),
    group: { title: "Skipped in extensions", item, fix: "Reinstall or rebuild those extensions." },
  }));
}

export function checkAsking(config: ToolsConfig, installed: Extension[]): Finding[] {
  const unasked = findUnasked(config, installed);
  if (unasked) return [warning("Asking", unasked.risk, unasked.offer)];
  // At a lower level, the next extension to be exposed would run unasked.
  return isAtLeast(levelOf(config), "changes")
    ? [ok("Asking", `the level is "${levelOf(config)}", and a change is asked about first`)]
    : [];
}

export function checkExtension(paths: Paths, config: ToolsConfig, readiness: Readiness): Finding {
  const { extension, need, state } = readiness;
  const { name, title } = extension;
  const facts = factsOf(config, readiness);
  if (exposedEntries(config, extension).length === 0)
    return { ...ok(name, facts), group: { title: "Extensions that expose nothing" } };
  if (need) {
    const { fix, group } = adviceOn(paths, extension, need);
    return { ...warning(name, facts, fix), group };
  }

  const isUnasked = exposedUnasked(config, [extension]).length > 0;
  const readyAs =
    state === "unchecked"
      ? "Left to Raycast's stored preferences and sign-ins"
      : describeNeeds(config, readiness)
        ? "Ready but for a few tools"
        : "Ready";
  return {
    ...ok(name, facts),
    isUnasked,
    group: { title: readyAs + (isUnasked ? ", and able to act unasked" : ""), item: title },
  };
}

function factsOf(config: ToolsConfig, readiness: Readiness): string {
  const { extension, state, need, missing, signIns } = readiness;
  const lacks = `${state === "unchecked" ? "may lack" : "lacks"} ${missing.map(({ name }) => name).join(", ")}`;
  const isLacking = missing.length > 0 && (state === "unchecked" || !!need);
  return joinPresent(
    [
      `${exposedEntries(config, extension).length} of ${extension.entries.length} exposed`,
      isLacking && lacks,
      (!need || need.kind === "lending") && describeNeeds(config, readiness),
      ...signIns.map(
        ({ provider, source }) =>
          source !== "unneeded" &&
          `${source === "none" ? "not signed in" : `signed in through ${source}`} to ${provider.name}`,
      ),
      need?.kind === "sign-in" && signIns.length === 0 && "not signed in",
      state === "unchecked" && "the first call looks in Raycast's database",
    ],
    "; ",
  );
}

function adviceOn(paths: Paths, extension: Extension, need: Need): { fix: string; group: Group } {
  const { name, title } = extension;
  if (need.kind === "sign-in") {
    return {
      fix: `Choose Sign In in ${setUpPlace(name)}.`,
      group: { title: "Extensions that need a sign-in", item: title, fix: `Choose Sign In in ${MANAGE}.` },
    };
  }
  if (need.kind === "preference") {
    const item = `${title} (${need.preferences.map((preference) => preference.name).join(", ")})`;
    const fix = `Set them in ${MANAGE}, or take them from Raycast's export with \`raybridge import FILE\`.`;
    return {
      fix: describeMissing(paths, extension, need.preferences),
      group: { title: "Extensions that need a preference", item, fix },
    };
  }
  const fix = need.isDenied ? "Turn off what needs it, with `raybridge disable`." : LEND;
  return { fix, group: { title: `Extensions that need ${describeNeed(need)}`, item: title, fix } };
}
