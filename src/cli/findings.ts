import { once } from "node:events";
import { existsSync, statSync } from "node:fs";
import { basename } from "node:path";
import { createServer } from "node:net";
import { type Discovery, discoverExtensions, noExtensionsHint } from "../core/catalog/discover";
import { exposedEntries } from "../core/catalog/exposure";
import { DENIED, isKeychainDenied } from "../core/credentials/keychain";
import { describeMissing } from "../core/credentials/preferences";
import { assessExtensions, type Readiness } from "../core/credentials/readiness";
import type { Flaw } from "../core/settings/config-file";
import type { Paths } from "../core/settings/paths";
import { NO_PREFERENCES, readPreferencesFile } from "../core/settings/preferences-file";
import { canReadDatabase, isRaycast2, raycastAppStore } from "../core/settings/raycast-app";
import { NOTHING_EXPOSED, readToolsConfig, type ToolsConfig } from "../core/settings/tools-config";
import { findDiskFault } from "../core/system/disk";
import { codeOf, messageOf } from "../core/util/errors";
import { PRODUCT, setUpPlace } from "../core/util/product";
import { count, joinPresent } from "../core/util/text";
import { observe } from "../core/supervisor/reconcile";
import { optionsOf, readWish } from "../core/supervisor/wish";
import { checkConnectivity } from "./connectivity-findings";
import { checkClients } from "./install/findings";
import { checkPublicServer } from "./public-findings";

/** Holds names and states, and never a value, an address or a tool's own words. */
export interface Finding {
  subject: string;
  level: "ok" | "warning" | "problem";
  message: string;
  fix?: string;
}

const ok = (subject: string, message: string): Finding => ({ subject, level: "ok", message });
const warning = (subject: string, message: string, fix: string): Finding => ({
  subject,
  level: "warning",
  message,
  fix,
});
const problem = (subject: string, message: string, fix: string): Finding => ({
  subject,
  level: "problem",
  message,
  fix,
});

export async function examine(paths: Paths): Promise<Finding[]> {
  const discovery = discoverExtensions(paths);
  const tools = tryReading(() => readToolsConfig(paths, discovery.extensions));
  const preferences = tryReading(() => readPreferencesFile(paths, discovery.extensions));
  const config = tools.value?.config ?? NOTHING_EXPOSED;
  const file = preferences.value ?? NO_PREFERENCES;
  const extensions = assessExtensions(paths, discovery.extensions, config, file);
  return [
    checkNode(),
    ...checkRaycast(paths, discovery),
    ...checkFile(paths.tools, tools.error, tools.value?.flaws ?? []),
    ...checkFile(paths.preferences, preferences.error, [...file.flaws, ...extensions.flatMap(({ flaws }) => flaws)]),
    ...checkPrivacy(paths),
    ...checkDisk(paths),
    ...(await checkServer(paths)),
    ...(await checkConnectivity(paths)),
    ...(await checkPublicServer(paths)),
    ...checkClients(paths),
    ...discovery.problems.map((skipped) => warning("Extensions", skipped, "Reinstall or rebuild that extension.")),
    ...extensions.map((readiness) => checkExtension(paths, config, readiness)),
  ];
}

function checkNode(): Finding {
  const [major = 0, minor = 0] = process.versions.node.split(".").map(Number);
  const message = `${process.version} on ${process.platform}, with RayBridge ${PRODUCT.version}`;
  return major > 20 || (major === 20 && minor >= 19)
    ? ok("Node", message)
    : problem("Node", message, "Use Node 20.19 or later.");
}

function checkRaycast(paths: Paths, { extensions }: Discovery): Finding[] {
  const app = raycastAppStore(paths).read();
  const generation = isRaycast2(paths, app) ? "2" : existsSync(paths.raycastDatabase) ? "1" : undefined;
  const version = app?.raycastVersion ?? generation;
  const readsDatabase = canReadDatabase(paths);
  const stored = readsDatabase
    ? "are read when a call needs them"
    : "are not read: set extensions up in Manage Extensions";
  return [
    version
      ? ok("Raycast", `version ${version}; its stored preferences and sign-ins ${stored}`)
      : warning(
          "Raycast",
          `its version is unknown, and ${paths.raycastSupport} has no database`,
          "Install Raycast, and open the RayBridge menu once.",
        ),
    ...(readsDatabase && isKeychainDenied(paths) ? [warning("Keychain", "access was denied", DENIED)] : []),
    extensions.length > 0
      ? ok("Extensions", `${extensions.length} in ${paths.extensionRoots.filter(existsSync).join(" and ")}`)
      : warning("Extensions", "none are installed", noExtensionsHint(paths)),
  ];
}

function tryReading<T>(read: () => T): { value?: T; error?: string } {
  try {
    return { value: read() };
  } catch (error) {
    return { error: messageOf(error) };
  }
}

function checkFile(file: string, error: string | undefined, flaws: Flaw[]): Finding[] {
  const subject = basename(file);
  if (error) return [problem(subject, error, "Correct the file. RayBridge does not change it meanwhile.")];
  if (flaws.length === 0) return [ok(subject, existsSync(file) ? "is valid" : "is absent, so the defaults apply")];
  return flaws.map(({ line, message, withholds }) =>
    (withholds ? problem : warning)(subject, `line ${line}: ${message}`, `Correct line ${line} of ${file}.`),
  );
}

function checkDisk(paths: Paths): Finding[] {
  const fault = [paths.config, paths.state, paths.data].filter(existsSync).map(findDiskFault).find(Boolean);
  const fix =
    "Free some space, or make that folder writable. Until then no server starts, and a call that saves fails.";
  return fault ? [problem("Disk", fault, fix)] : [];
}

function checkPrivacy(paths: Paths): Finding[] {
  return [paths.preferences, paths.apiKey]
    .filter((file) => (statSync(file, { throwIfNoEntry: false })?.mode ?? 0) & 0o077)
    .map((file) => warning("Secrets", `other users can read ${file}`, `Run: chmod 600 ${file}`));
}

async function checkServer(paths: Paths): Promise<Finding[]> {
  const state = await observe(paths);
  const { host, port } = optionsOf(readWish(paths));
  if (state.kind === "running")
    return [ok("Server", `is running on port ${port}, with ${count(state.status.tools, "tool")}`)];

  const probe = createServer();
  const failure = await once(probe.listen(port, host), "listening").then(() => void probe.close(), codeOf);
  return [
    state.kind === "failing"
      ? problem("Server", state.reason, `See ${paths.log}, then run \`raybridge start\`.`)
      : warning(
          "Server",
          "is stopped",
          "Start it from the menu bar, or with `raybridge start`. `raybridge serve` does not need it.",
        ),
    failure
      ? problem(
          "Port",
          `${port} ${failure === "EADDRINUSE" ? "is in use by another program" : `cannot be used (${failure})`}`,
          "Choose another in RayBridge's preferences, or with `raybridge start --port`.",
        )
      : ok("Port", `${port} is free`),
  ];
}

function checkExtension(paths: Paths, config: ToolsConfig, { extension, state, missing, signIns }: Readiness): Finding {
  const { name, entries } = extension;
  const exposed = exposedEntries(config, extension).length;
  const facts = joinPresent(
    [
      `${exposed} of ${entries.length} exposed`,
      missing.length > 0 &&
        `${state === "unchecked" ? "may lack" : "lacks"} ${missing.map((preference) => preference.name).join(", ")}`,
      ...signIns.map(
        ({ provider, source }) =>
          source !== "unneeded" &&
          `${source === "none" ? "not signed in" : `signed in through ${source}`} to ${provider.name}`,
      ),
      state === "needs-sign-in" && signIns.length === 0 && "not signed in",
      state === "unchecked" && "the first call looks in Raycast's database",
    ],
    "; ",
  );
  if (exposed === 0 || state === "ready" || state === "unchecked") return ok(name, facts);
  return warning(
    name,
    facts,
    state === "needs-preference"
      ? describeMissing(paths, extension, missing)
      : `Choose Sign In in ${setUpPlace(name)}.`,
  );
}
