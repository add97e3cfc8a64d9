import { existsSync } from "node:fs";
import { join, relative } from "node:path";
import type { Picture } from "../../core/messages/picture";
import { ifDiskAllows } from "../../core/system/disk";
import { writeAtomically } from "../../core/system/files";
import { sha256 } from "../../core/util/names";
import { gate } from "../effects/gate";
import type { Run } from "./run";
import { type Touch, usageOf } from "./usage";

const SEPARATE =
  "This used RayBridge's own storage for the extension, which is separate from Raycast's: what is saved in one does not show in the other.";
const IN_RAYCAST = ' To use Raycast\'s, pass "inRaycast": true.';
/** A longer Cache entry is a copy of something, and may have the client's words in it by chance. */
const MAX_OWN_ENTRY = 10_000;

/** Puts a use of storage on record. `written` is the value of a write. */
export function touch(run: Run, store: Touch["store"], file: string, verb: Touch["verb"], written = ""): void {
  gate.report({ kind: "storage", store, verb: verb === "hit" || verb === "miss" ? "read" : "write" });
  const isActing = isActingNow(run);
  const holdsInput =
    written !== "" &&
    (store === "LocalStorage" || written.length <= MAX_OWN_ENTRY) &&
    givenTo(run).some((text) => written === text || written.includes(JSON.stringify(text)));
  usageOf(run).touches.set([file, verb, isActing, holdsInput].join(), { store, file, verb, isActing, holdsInput });
}

/**
 * Storage holds the user's own data, which Raycast will not see, and copies of data from elsewhere, which need no word.
 * The first kind is what the client gave, or what an action saved and did nothing else with. Its items are marked, so
 * that a later call which reads them is told too.
 */
export function noteSeparateStorage(run: Run, picture?: Picture): void {
  const { entry, launch, extension } = run.job;
  const usage = usageOf(run);
  const touches = [...usage.touches.values()];
  // The command that refreshes a menu has said it.
  if (touches.length === 0 || (launch && entry.mode === "menu-bar")) return;

  const hasOtherSource = (["request", "connection", "program", "add-on"] as const).some((kind) => gate.kinds.has(kind));
  const hasOtherHome = hasOtherSource || gate.kinds.has("file");
  const isAlone = !usage.hasHandedOver && [...gate.kinds].every((kind) => kind === "storage");
  const markOf = (file: string): string =>
    join(extension.dataFolder, "own-data", sha256(relative(extension.dataFolder, file)));

  const savesOwnData = ({ store, verb, holdsInput, isActing }: Touch): boolean =>
    verb === "write" && (store === "LocalStorage" ? holdsInput || (isActing && isAlone) : holdsInput && !hasOtherHome);
  const usesOwnData = ({ file, verb, isActing }: Touch): boolean => {
    if (!hasOtherSource && existsSync(markOf(file))) return true;
    if (!isAlone || verb === "hit") return false;
    // A tool that finds nothing in its Cache and then fills it has its data from somewhere else.
    if (verb === "miss") return picture ? isEmpty(picture) : isActing && !touches.some(isWriteTo(file));
    return isActing && (verb === "remove" || picture !== undefined);
  };

  const saved = touches.filter(savesOwnData);
  for (const mark of saved.map(({ file }) => markOf(file)))
    if (!existsSync(mark)) ifDiskAllows(() => writeAtomically(mark, "", { durable: false }));
  if (saved.length > 0 || touches.some(usesOwnData)) run.note(entry.mode === "tool" ? SEPARATE : SEPARATE + IN_RAYCAST);
}

function isActingNow({ job: { entry }, input, stepsBegun, isWaiting }: Run): boolean {
  if (entry.mode === "tool" || entry.mode === "no-view") return true;
  const step = isWaiting ? undefined : input.steps?.[stepsBegun - 1];
  return (entry.mode === "menu-bar" ? step?.item : step?.action) !== undefined;
}

/** Not what was only searched for or chosen. */
function givenTo({ job, input }: Run): string[] {
  const values = input.steps?.map((step) => step.values);
  return textsIn(job.entry.mode === "tool" ? job.input : [input.arguments, input.text, values]);
}

function textsIn(value: unknown): string[] {
  if (typeof value === "string") return value ? [value] : [];
  return typeof value === "object" && value ? Object.values(value).flatMap(textsIn) : [];
}

function isWriteTo(file: string): (touch: Touch) => boolean {
  return (other) => other.verb === "write" && other.file === file;
}

function isEmpty(picture: Picture): boolean {
  return picture.view === "none" || ("total" in picture && picture.total === 0 && !picture.stillLoading);
}
