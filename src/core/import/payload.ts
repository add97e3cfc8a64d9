import * as z from "zod/mini";
import type { PreferenceValues } from "../settings/preferences-file";
import { type JsonObject, validOnes } from "../util/json";

/** What an export has on one extension. Raycast's own notes are still among the values. */
export interface Exported {
  name: string;
  owner?: unknown;
  /** The name of its folder, on the Mac that made the export, in lower case. */
  uuid?: string;
  values: PreferenceValues;
  /** By the command's name. */
  commands: ReadonlyMap<string, PreferenceValues>;
}

const CLASSIC = "builtin_package_raycastExtensions.extensions";
const NAMES = "nodeExtensions.extensions";
const SETTINGS = "settings.nodeExtensions";
const COMMANDS = "settings.commands";

/** The only parts of an export that are ever parsed. */
export const PAYLOAD_PATHS = [CLASSIC, NAMES, SETTINGS, COMMANDS];

const anything = z.optional(z.unknown());
const classic = z.object({ name: z.string(), owner: anything, prefs: anything, commands: anything });
const classicValue = z.object({ name: z.string(), value: anything });
const identity = z.object({ uuid: z.string(), name: z.string(), owner: anything, author: anything });
const settings = z.object({ id: z.string(), meta: z.record(z.string(), z.unknown()) });

export function extensionsIn(payload: JsonObject): Exported[] {
  return [...fromRaycast1(payload), ...fromRaycast2(payload)];
}

function fromRaycast1(payload: JsonObject): Exported[] {
  const valuesOf = (prefs: unknown): PreferenceValues =>
    new Map(validOnes(classicValue, prefs).map(({ name, value }) => [name, value]));
  return validOnes(classic, payload[CLASSIC]).map(({ name, owner, prefs, commands }) => ({
    name,
    owner,
    values: valuesOf(prefs),
    commands: new Map(validOnes(classic, commands).map((command) => [command.name, valuesOf(command.prefs)])),
  }));
}

function fromRaycast2(payload: JsonObject): Exported[] {
  const all = [...validOnes(settings, payload[SETTINGS]), ...validOnes(settings, payload[COMMANDS])];
  const byId = new Map(all.map(({ id, meta }) => [lowerUuid(id), new Map(Object.entries(meta))]));
  return validOnes(identity, payload[NAMES]).map(({ uuid: given, name, owner, author }) => {
    const uuid = given.toLowerCase();
    const prefix = `c:n:${uuid}::-::`;
    const commands = [...byId].filter(([id]) => id.startsWith(prefix));
    return {
      name,
      owner: owner || author,
      uuid,
      values: byId.get(`e:n:${uuid}`) ?? new Map(),
      commands: new Map(commands.map(([id, values]) => [id.slice(prefix.length), values])),
    };
  });
}

/** A UUID's letter case means nothing, and that of the command's name after it does. */
function lowerUuid(id: string): string {
  return id.replace(/^.*?(?=::-::|$)/, (start) => start.toLowerCase());
}
