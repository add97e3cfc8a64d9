import { Catalog } from "../core/catalog/catalog";
import { guessReadOnly, READ_ONLY_CAVEAT } from "../core/clients/read-only";
import { parseShare, type Share, sharedExtensions } from "../core/clients/share";
import type { Paths } from "../core/settings/paths";
import { logToStderr } from "../core/system/log";

export interface ShareFlags {
  only?: string[];
  readOnly?: boolean;
}

/** The share that `--only` names, else `current`. `--read-only` keeps those of its tools that seem only to read. */
export function shareFrom(paths: Paths, { only, readOnly }: ShareFlags, current: Share = "all"): Share {
  if (!only && !readOnly) return current;
  const { installed, exposed, configError } = new Catalog(paths, () => {});
  const share = only ? parseShare(installed, only) : current;
  if (!readOnly) return share;
  if (configError) throw new Error(configError);
  logToStderr(READ_ONLY_CAVEAT);
  return guessReadOnly(sharedExtensions(share, exposed));
}
