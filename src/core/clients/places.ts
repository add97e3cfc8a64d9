import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Paths } from "../settings/paths";
import type { App, Place } from "./apps";

export function isFound(paths: Paths, app: App): boolean {
  return app.places.some((place) => isInUse(paths, place));
}

/** The file that a new entry belongs in: among those that the app reads, one that exists if there is any. */
export function bestPlace(paths: Paths, { places }: App): Place | undefined {
  const inUse = places.filter((place) => isInUse(paths, place));
  return inUse.find(({ file }) => existsSync(join(paths.home, file))) ?? inUse[0] ?? places[0];
}

export function describePlace(paths: Paths, app: App): string {
  const place = bestPlace(paths, app);
  return place ? `~/${place.file}` : "the configuration of any client that speaks Streamable HTTP";
}

/** What the user has to do before a change to the app's file counts. */
export function describeReload({ title, reload }: App): string {
  return {
    quit: `Quit ${title} first if it is open, since it can overwrite the change. Then open it again.`,
    restart: `Restart ${title} for the change to count.`,
    none: `${title} needs no restart.`,
    unknown: `Restart ${title} if it does not notice the change.`,
  }[reload];
}

function isInUse(paths: Paths, { file, signs = [dirname(file)] }: Place): boolean {
  return signs.some((sign) => existsSync(join(paths.home, sign)));
}
