import { existsSync } from "node:fs";
import { join } from "node:path";
import { isObject, tryParseJson } from "../../core/util/json";
import type { Changes } from "./draft";
import type { Report } from "./trial";

/** Runs the entry as signed in, with these changes made. */
export type Rehearse = (changes: Changes) => Promise<Report>;

const SIGN_IN_NAME = /(^|[-_])(sign-?in|log-?in|(re-?)?(auth|authori[sz]e|authenticate|connect))($|[-_])/i;
const SIGN_IN_KEY =
  /token|refresh|expir|scope|client|credential|auth(?!or)|(user|account|workspace|team|org|site)[-_.]?(id|name|url)?$/i;

/**
 * A tool goes on from its sign-in to its action, and both may write. Kept is what the extension needs so as not to ask
 * again. Any other change is kept only if the entry does not make it when signed in already, and if it costs the user
 * nothing that is in `folder`. Gives nothing if the sign-in needs one of the action's changes.
 */
export async function withoutAction(
  folder: string,
  changes: Changes,
  withAll: Report,
  rehearse: Rehearse,
): Promise<Changes | undefined> {
  const { entry } = withAll.plan;
  // Nothing tells the two apart in an entry that always asks, unless signing in is all that it is for.
  if (withAll.asked && !SIGN_IN_NAME.test(entry.name)) return new Map();
  const { needed, reruns } = withAll.asked ? { needed: new Map(), reruns: [] } : await sift(changes, withAll, rehearse);

  const isActions = (file: string): boolean =>
    reruns.some((report) => report.changes.has(file) && !report.changes.get(file) === !changes.get(file));
  if ([...needed.keys()].some(isActions)) return undefined;

  // An action that makes up a new key each time can't be recognised by its key.
  const makesUpKeys = !withAll.asked && [...withAll.changes.keys()].some((file) => !changes.has(file));
  const isInDoubt = entry.confirms || makesUpKeys || reruns.some((report) => report.isCutShort || report.obstacle);
  const isHarmless = (file: string, content: Buffer | undefined): boolean =>
    content !== undefined && (SIGN_IN_KEY.test(keyIn(content)) || (!isInDoubt && !existsSync(join(folder, file))));
  return new Map(
    [...changes].filter(([file, content]) => needed.has(file) || (!isActions(file) && isHarmless(file, content))),
  );
}

/** Leaves the changes out one by one, since an action may not repeat what it finds done. */
async function sift(
  changes: Changes,
  withAll: Report,
  rehearse: Rehearse,
): Promise<{ needed: Changes; reruns: Report[] }> {
  const needed = new Map(changes);
  const reruns = [withAll];
  for (const [file, content] of changes) {
    needed.delete(file);
    const report = await rehearse(new Map(needed));
    if (report.asked) needed.set(file, content);
    else reruns.push(report);
  }
  return { needed, reruns };
}

function keyIn(content: Buffer): string {
  const item = tryParseJson(content.toString());
  return isObject(item) && typeof item.key === "string" ? item.key : "";
}
