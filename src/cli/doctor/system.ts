import { existsSync, statSync } from "node:fs";
import { DENIED, isKeychainDenied } from "../../core/credentials/keychain";
import type { Paths } from "../../core/settings/paths";
import { canReadDatabase, isRaycast2, raycastAppStore } from "../../core/settings/raycast-app";
import { findDiskFault } from "../../core/system/disk";
import { PRODUCT } from "../../core/util/product";
import { type Finding, ok, problem, warning } from "./finding";

export function checkNode(): Finding {
  const [major = 0, minor = 0] = process.versions.node.split(".").map(Number);
  const message = `${process.version} on ${process.platform}, with RayBridge ${PRODUCT.version}`;
  return major > 20 || (major === 20 && minor >= 19)
    ? ok("Node", message)
    : problem("Node", message, "Use Node 20.19 or later.");
}

export function checkRaycast(paths: Paths): Finding[] {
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
  ];
}

export function checkPrivacy(paths: Paths): Finding[] {
  return [paths.preferences, paths.apiKey]
    .filter((file) => (statSync(file, { throwIfNoEntry: false })?.mode ?? 0) & 0o077)
    .map((file) => warning("Secrets", `other users can read ${file}`, `Run: chmod 600 ${file}`));
}

export function checkDisk(paths: Paths): Finding[] {
  const fault = [paths.config, paths.state, paths.data].filter(existsSync).map(findDiskFault).find(Boolean);
  const fix =
    "Free some space, or make that folder writable. Until then no server starts, and a call that saves fails.";
  return fault ? [problem("Disk", fault, fix)] : [];
}
