import { accessSync, constants, existsSync, lstatSync, statSync } from "node:fs";
import { join } from "node:path";
import { type App, type Place, SERVER_NAME } from "../../core/clients/apps";
import { bestPlace } from "../../core/clients/places";
import { decodeText } from "../../core/settings/encoding";
import type { Paths } from "../../core/settings/paths";
import { readIfPresent, writeAtomically } from "../../core/system/files";
import { codeOf, messageOf } from "../../core/util/errors";
import { isObject } from "../../core/util/json";
import { draftOf, guardingDraft } from "./draft";
import type { Slot } from "./edits";
import { valueAt } from "./formats/format";
import { json } from "./formats/json";
import { toml } from "./formats/toml";
import { yaml } from "./formats/yaml";

const FORMATS = { json, toml, yaml };

/** An app's configuration file, as it was when it was read. */
export interface AppFile extends Slot {
  /** From the home folder. */
  file: string;
  /** Whatever bears the server's name in it. */
  entry: unknown;
  /** Keeps the encoding, the mode and a symbolic link. */
  write(text: string): void;
}

/** The one of the app's files that has an entry with the server's name, else the one that it belongs in. */
export function openAppFile(paths: Paths, app: App): AppFile {
  const best = bestPlace(paths, app);
  if (!best) throw new Error(`${app.title} has no file to edit.`);
  const main = readPlace(paths, app, best);
  const others = app.places.filter((place) => place !== best).flatMap((place) => readIfIntact(paths, app, place));
  return [main, ...others].find(({ entry }) => entry !== undefined) ?? main;
}

/** Runs `work`, and says of its failure which file it concerns. */
export function concerning<T>(file: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    const reason = codeOf(error) ? `the system refuses access to it (${codeOf(error)})` : messageOf(error);
    throw new Error(`~/${file} was left alone: ${reason}.`);
  }
}

/** A file that the app has outgrown does not stand in the way. */
function readIfIntact(paths: Paths, app: App, place: Place): AppFile[] {
  try {
    return [readPlace(paths, app, place)];
  } catch {
    return [];
  }
}

function readPlace(paths: Paths, app: App, { file, root = app.root }: Place): AppFile {
  const location = join(paths.home, file);
  const format = FORMATS[app.format];
  return concerning(file, () => {
    const bytes = readBytes(location);
    const { text, invalidLine, encode } = decodeText(bytes);
    if (invalidLine) throw new Error(`line ${invalidLine} is not UTF-8`);
    const value = format.parse(text);
    if (value !== undefined && !isObject(value)) throw new Error("it does not hold keys and values");
    if (!isObject(valueAt(value, [root]) ?? {})) throw new Error(`"${root}" does not hold servers by name`);

    const path = pathIn(value, app, root);
    const write = (edited: string): void => {
      // Replacing a file would get round its being read-only.
      if (existsSync(location)) accessSync(location, constants.W_OK);
      if (!readBytes(location).equals(bytes)) throw new Error("another program has just changed it. Try again");
      const [draft, mode] = [draftOf(paths, app), statSync(location, { throwIfNoEntry: false })?.mode];
      guardingDraft(draft, () => writeAtomically(location, encode(edited), { mode, draft }));
    };
    return { file, format, text, path, entry: valueAt(value, path), write };
  });
}

/** Where a file has moved on to the app's newer, nested list, the entry goes there. */
function pathIn(value: unknown, { nestedRoot }: App, root: string): string[] {
  const usual = [root, SERVER_NAME];
  if (!nestedRoot || valueAt(value, usual) !== undefined) return usual;
  const nested = valueAt(value, [root, nestedRoot]);
  return isObject(nested) && Object.values(nested).every(isObject) ? [root, nestedRoot, SERVER_NAME] : usual;
}

function readBytes(location: string): Buffer {
  const bytes = readIfPresent(location);
  if (!bytes && lstatSync(location, { throwIfNoEntry: false })) throw new Error("it links to a file that is missing");
  return bytes ?? Buffer.alloc(0);
}
