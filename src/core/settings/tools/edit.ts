import { isDeepStrictEqual } from "node:util";
import { type Document, objectAt, patchDocument } from "../config-file";
import type { Node } from "../jsonc";
import { memberAt, membersOf } from "../members";
import { hasNameForm } from "../spelling";
import { type ConfigChange, DEFAULTS, type Outline, settingsOf, type ToolsConfig } from "./config";
import { type Interpretation, interpretTools } from "./interpret";

const FIELDS = ["enabled", "tools", "commands", "confirm"] as const;
/** Removing a line that spoke of several things changes the others, which the next round then spells out. */
const MAX_ROUNDS = 5;

type Difference = { extension: string; field: (typeof FIELDS)[number] };

/** Writes what `change` changes in the documented form, in place of whichever lines said otherwise. */
export function changeTools(document: Document, installed: Outline[], change: ConfigChange): Document {
  let reading = interpretTools(document, installed);
  const wanted = change(reading.config);
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const differences = differencesOf(reading.config, wanted);
    if (differences.length === 0 && reading.config.mode === wanted.mode && reading.config.level === wanted.level)
      return reading.statements.document;
    reading = interpretTools(rewrite(reading, wanted, differences), installed);
  }
  throw new Error(
    `${document.file} was not changed. Correct the lines that \`raybridge doctor\` names, and try again.`,
  );
}

function differencesOf(config: ToolsConfig, wanted: ToolsConfig): Difference[] {
  const valueOf = (of: ToolsConfig, { extension, field }: Difference): unknown => {
    const value = settingsOf(of, extension)[field === "confirm" ? "levels" : field];
    return Array.isArray(value) ? new Set(value) : value;
  };
  return [...wanted.extensions.keys()]
    .flatMap((extension) => FIELDS.map((field) => ({ extension, field })))
    .filter((one) => !isDeepStrictEqual(valueOf(config, one), valueOf(wanted, one)));
}

function rewrite({ config, statements }: Interpretation, wanted: ToolsConfig, differences: Difference[]): Document {
  const { document, all, modes } = statements;
  const changesMode = config.mode !== wanted.mode;
  const others = (nodes: { node: Node }[], path: string[]): Node[] =>
    nodes.map(({ node }) => node).filter((node) => node !== memberAt(document.root, path)?.node);
  const outdated = differences.flatMap(({ extension, field }) => {
    const said = all.filter((one) => one.extension === extension && one.field === field && !one.isGuess);
    return others(said, ["extensions", extension, field]);
  });
  if (changesMode) outdated.push(...others(modes, ["mode"]));

  return patchDocument(document, withEmptied(outdated, document), (json) => {
    // The original RayBridge reads this file too, and needs a mode.
    if (changesMode || Object.keys(json).length === 0) json.mode = wanted.mode;
    if (config.level !== wanted.level) json.confirm = wanted.level;
    const extensions = objectAt(json, "extensions");
    for (const { extension, field } of differences) {
      const levels = new Map(Object.entries(settingsOf(wanted, extension).levels));
      if (field === "confirm") {
        objectAt(extensions, extension).confirm =
          levels.size === Number(levels.has("*")) ? levels.get("*") : Object.fromEntries(levels);
        continue;
      }
      const value = settingsOf(wanted, extension)[field];
      objectAt(extensions, extension)[field] = isDeepStrictEqual(value, DEFAULTS[field]) ? undefined : value;
    }
  });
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
