import type { Picture } from "../../core/messages/picture";
import { noteIfOutdated } from "./local-storage";
import type { Run } from "./run";
import { noteSeparateStorage } from "./storage-note";
import { usageOf } from "./usage";

/** Adds the notes that only the whole of a call can tell. Gives the client's stand-ins that a command has read. */
export function concludeCall(run: Run, picture?: Picture): ("text" | "files")[] | undefined {
  const usage = usageOf(run);
  const read = [...usage.standIns];
  if (picture) noteIfOutdated(run);
  noteSeparateStorage(run, picture);
  usage.endCall();
  return run.job.entry.mode === "tool" ? undefined : read;
}
