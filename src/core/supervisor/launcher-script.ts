import { readIfPresent, writeAtomically } from "../system/files";
import type { Bundle, Paths } from "../settings/paths";
import { quoteForShell } from "../util/text";

/** Keeps the path in clients' configs working while Node's and the bundle's change with each update. */
export function updateLauncherScript(paths: Paths, bundle: Bundle): void {
  const script = `#!/bin/sh
# Written by RayBridge, which keeps it current. Edits do not last.
node=${quoteForShell(process.execPath)}
bridge=${quoteForShell(bundle.entry)}
[ -x "$node" ] || node=$(command -v node)
if [ -z "$node" ] || [ ! -f "$bridge" ]; then
  echo "raybridge: Raycast or RayBridge has moved. Open the RayBridge menu once to mend this launcher." >&2
  exit 1
fi
exec "$node" "$bridge" "$@"
`;
  if (readIfPresent(paths.launcher)?.toString() !== script)
    writeAtomically(paths.launcher, script, { mode: 0o700, durable: false });
}
