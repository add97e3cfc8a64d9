import { rmSync } from "node:fs";
import { join } from "node:path";
import { diskCauseOf, writeAtomically } from "./files";

/** Does what is worth writing and not worth failing for. False if the disk refused it. */
export function ifDiskAllows(write: () => void): boolean {
  try {
    write();
    return true;
  } catch (error) {
    if (diskCauseOf(error)) return false;
    throw error;
  }
}

/** Why nothing can be saved in `folder`, if that is so. Only trying tells. */
export function findDiskFault(folder: string): string | undefined {
  const probe = join(folder, `.probe-${process.pid}`);
  try {
    // Enough to need a block of its own.
    writeAtomically(probe, Buffer.alloc(4096), { durable: false });
    rmSync(probe, { force: true });
    return undefined;
  } catch (error) {
    const cause = diskCauseOf(error);
    if (!cause) throw error;
    return `Nothing can be saved in ${folder}: ${cause}.`;
  }
}
