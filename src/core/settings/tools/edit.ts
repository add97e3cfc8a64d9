import { isDeepStrictEqual } from "node:util";
import { describeFlaw, type Document, objectAt, patchDocument } from "../config-file";
import type { Node } from "../jsonc";
import { memberAt, membersOf } from "../members";
import { hasNameForm } from "../spelling";
import type { Claim } from "./claims";
import { ALL, type ConfigChange, type Outline, settingsOf, type ToolsConfig } from "./config";
import { type Interpretation, interpretTools } from "./interpret";
import { SCHEMA_LINK } from "./schema";

/** Removing a line that spoke of several things changes the others, which the next round then spells out. */
const MAX_ROUNDS = 5;

type Place = Pick<Claim, "extension" | "field">;

/** Writes what `change` changes in the documented form, in place of whichever lines said otherwise. */
export function changeTools(document: Document, installed: Outline[], change: ConfigChange): Document {
  let reading = interpretTools(document, installed);
  const before = reading.config;
  const wanted = change(before);
  // Exposure is kept as it was. An unclear level stays as typed, though its meaning follows the level above it.
  const isKept = ({ extension, field }: Place): boolean =>
    field === "mode" || (field !== "confirm" && installed.some(({ name }) => name === extension));
  const places = placesIn(wanted).filter((place) => isKept(place) || differ(before, wanted, place));
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const { config } = reading;
    const differences = places.filter((place) => differ(config, wanted, place));
    if (differences.length === 0) return reading.document;
    reading = interpretTools(rewrite(reading, wanted, differences), installed);
  }
  const { flaws } = interpretTools(document, installed);
  const flaw = flaws.find(({ withholds }) => withholds) ?? flaws[0];
  throw new Error(`Nothing was changed, since a line stands in the way. ${flaw ? describeFlaw(flaw) : document.file}`);
}

function placesIn({ extensions }: ToolsConfig): Place[] {
  const fields = ["enabled", "tools", "commands", "confirm"] as const;
  const own = [...extensions.keys()].flatMap((extension) => fields.map((field) => ({ extension, field })));
  return [{ field: "mode" }, { field: "confirm" }, ...own];
}

function differ(a: ToolsConfig, b: ToolsConfig, place: Place): boolean {
  const [one, other] = [a, b].map((config) => valueAt(config, place));
  return !isDeepStrictEqual(Array.isArray(one) ? new Set(one) : one, Array.isArray(other) ? new Set(other) : other);
}

/** As the file has it. A setting at its default has none. */
function valueAt(config: ToolsConfig, { extension, field }: Place): unknown {
  if (field === "mode") return config.mode;
  if (extension === undefined) return config.level;
  const settings = settingsOf(config, extension);
  if (field === "enabled") return settings.enabled;
  if (field !== "confirm") return settings[field].length > 0 ? settings[field] : undefined;
  return Object.keys(settings.levels).every((id) => id === ALL) ? settings.levels[ALL] : settings.levels;
}

function rewrite({ document, claims }: Interpretation, wanted: ToolsConfig, differences: Place[]): Document {
  const parentsOf = ({ extension }: Place): string[] => (extension === undefined ? [] : ["extensions", extension]);
  const outdated = differences.flatMap((place) => {
    const documented = memberAt(document.root, [...parentsOf(place), place.field])?.node;
    return claims
      .filter(({ extension, field, isGuess }) => extension === place.extension && field === place.field && !isGuess)
      .filter((claim) => claim.node !== documented && !holdsMore(claim))
      .map(({ node }) => node);
  });

  return patchDocument(document, withEmptied(outdated, document), (json) => {
    // The original RayBridge reads this file too, and needs a mode and extensions.
    if (Object.keys(json).length === 0) Object.assign(json, { $schema: SCHEMA_LINK, mode: wanted.mode });
    for (const place of differences) parentsOf(place).reduce(objectAt, json)[place.field] = valueAt(wanted, place);
    objectAt(json, "extensions");
  });
}

/** A near miss with an object can hold settings that were never read, which are not ours to delete. */
function holdsMore({ node, isUnclear }: Claim): boolean {
  return isUnclear === true && membersOf(node.children?.[1]).length > 0;
}

/** Adds the members that removing `nodes` would leave empty, such as `"Mail": {}`. */
function withEmptied(nodes: Node[], { root }: Document): Node[] {
  const extensions = memberAt(root, ["extensions"]);
  const kept = [extensions, ...membersOf(extensions?.value).filter(({ key }) => hasNameForm(key))];
  const emptied = nodes
    .filter(({ parent }) => parent?.children?.every((sibling) => nodes.includes(sibling)))
    .flatMap(({ parent }) => (parent?.parent?.type === "property" ? [parent.parent] : []))
    .filter((node) => !kept.some((member) => member?.node === node));
  return [...nodes, ...emptied];
}
