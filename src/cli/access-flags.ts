import { Catalog } from "../core/catalog/catalog";
import type { Access } from "../core/clients/access";
import { guessReadOnly, READ_ONLY_CAVEAT } from "../core/clients/read-only";
import { describeShare, parseShare, type Share, sharedExtensions, shareExcept } from "../core/clients/share";
import type { Level } from "../core/settings/levels";
import type { Paths } from "../core/settings/paths";
import { logToStderr } from "../core/system/log";

export interface AccessFlags {
  only?: string[];
  except?: string[];
  readOnly?: boolean;
  confirm?: Level;
}

export const FULL_ACCESS: Access = { share: "all" };

/** `current`, as the flags change it. Only `--only` can widen its share. An unknown name is an error. */
export function accessFrom(paths: Paths, flags: AccessFlags, current: Access = FULL_ACCESS): Access {
  return { share: shareFrom(paths, flags, current.share), confirm: flags.confirm ?? current.confirm };
}

/** Completes "It may use …". The stricter of a client's level and that in tools.json holds. */
export function describeAccess({ share, confirm }: Access): string {
  return describeShare(share) + (confirm ? `, at the level "${confirm}" or stricter` : "");
}

function shareFrom(paths: Paths, { only, except = [], readOnly }: AccessFlags, current: Share): Share {
  if (!only && except.length === 0 && !readOnly) return current;
  const { installed, exposed, configError } = new Catalog(paths, () => {});
  const share = shareExcept(only ? parseShare(installed, only) : current, installed, except);
  if (!readOnly) return share;
  if (configError) throw new Error(configError);
  logToStderr(READ_ONLY_CAVEAT);
  return guessReadOnly(sharedExtensions(share, exposed));
}
