import type { Node } from "../jsonc";
import { DEFAULT_LEVEL, LEVELS } from "../levels";
import { type Member, membersOf, quoted } from "../members";
import { fold, isSlip, type Match, match, switchOf } from "../spelling";
import type { Claims, Scope } from "./claims";
import { ALL, type Outline } from "./config";
import { NAME_PATTERN } from "./schema";
import { isRemark, modeOf, spellingOf } from "./vocabulary";

type Field = "tools" | "commands";
type Entry = Outline["entries"][number];

export function readMode(claims: Claims, scope: Scope, { key, value, node }: Member): void {
  const mode = modeOf(value.value);
  claims.add(scope, node, { field: "mode", mode: mode ?? "allowlist" });
  const reason = `${quoted(key)} must be "blocklist" or "allowlist"`;
  if (!mode)
    claims.note(scope, node, `${reason}. Until then only what has "enabled": true is exposed.`, { withholds: true });
}

/** Reads "enabled" or "disabled". `"disabled": "off"` is no double negative. */
export function readSwitch(claims: Claims, scope: Scope, member: Member): void {
  const { key, value, node } = member;
  const isSet = switchOf(value.value);
  if (isSet === undefined) return claims.hide(scope, node, `${quoted(key)} must be true or false`);
  const isOn = spellingOf(member) === "enabled" ? isSet : /^(false|no|0)$/.test(fold(String(value.value)));
  claims.add(scope, node, { field: "enabled", isOn });
}

/** Reads "tools" or "commands". */
export function readNames(claims: Claims, scope: Scope, member: Member): void {
  const { key, value, node } = member;
  const field = spellingOf(member) === "tools" ? "tools" : "commands";
  if (value.value === true) {
    claims.add(scope, node, { field, names: [ALL] });
    return claims.note(scope, node, `${quoted(key)} is read as ["${ALL}"].`);
  }
  const items = itemsOf(value);
  if (!items) return claims.hide(scope, node, `${quoted(key)} must be a list of names, such as ["search"]`, field);
  const isEmptyForAll = items.length === 0 && fold(key).startsWith("tool");
  claims.add(scope, node, {
    field,
    names: isEmptyForAll ? [ALL] : items.map((item) => nameOf(claims, scope, field, item)),
  });
}

/** Reads "disabledTools". */
export function readExceptions(claims: Claims, scope: Scope, { key, value, node }: Member): void {
  const tools = entriesIn(scope, "tools");
  const named = itemsOf(value)?.map((item) => matchEntry(item.value, scope.entries ?? []).found);
  const isClear = named?.every((found) => found.length > 0 && found.every((entry) => tools.includes(entry)));
  if (!isClear) return claims.hide(scope, node, `${quoted(key)} must list tools that ${scope.extension} has`);
  const names = tools.filter((tool) => !named?.flat().includes(tool)).map(({ name }) => name);
  if (names.length < tools.length) claims.add(scope, node, { field: "tools", names });
}

/** Reads an extension's "confirm": a level, or one for each tool. */
export function readLevels(claims: Claims, scope: Scope, member: Member): void {
  if (member.value.type !== "object") return readLevel(claims, scope, member);
  for (const own of membersOf(member.value)) {
    const { found, isGuess } = matchEntry(own.key, scope.entries ?? []);
    const ids = own.key === ALL || !scope.entries ? [own.key] : isGuess ? [] : found.map(({ id }) => id);
    ids.forEach((id) => readLevel(claims, scope, own, id));
    if (ids.length > 0) continue;
    readLevel(claims, { ...scope, isUnclear: true }, own);
    const reason = `${scope.extension} has no ${quoted(own.key)}. ${adviceFor(found[0]?.id)}`;
    claims.note(scope, own.node, `${reason} Until then all its tools ask at least that much.`);
  }
}

/** An unclear level is at least the one that it is a slip of, or else the default. */
export function readLevel(claims: Claims, scope: Scope, { key, value, node }: Member, id = ALL): void {
  const word = fold(String(value.value));
  const exact = LEVELS.find((known) => known === word);
  const level = exact ?? LEVELS.find((known) => known !== "skip" && isSlip(word, known)) ?? DEFAULT_LEVEL;
  claims.add(exact ? scope : { ...scope, isUnclear: true }, node, { field: "confirm", id, level });
  if (!exact)
    claims.note(scope, node, `${quoted(key)} must be one of ${LEVELS.join(", ")}. It is read as at least "${level}".`);
}

export function matchEntry(name: string, entries: Entry[]): Match<Entry> {
  const byId = entries.filter(({ id }) => id === name);
  return byId.length > 0 ? { found: byId, isGuess: false } : match(name.replace(/^cmd_/, ""), entries);
}

/** The items of a list of names, or one name alone. Nothing if there is anything else, such as "!send" or "off". */
function itemsOf(value: Node): Node[] | undefined {
  const items = isRemark(value) && fold(String(value.value)) !== "none" ? [value] : value.children;
  return value.type !== "object" &&
    items?.every((item) => item.type === "string" && NAME_PATTERN.test(item.value.trim()))
    ? items
    : undefined;
}

/** The name of the tool or command that an item surely means, or else the item as it is, which exposes nothing. */
function nameOf(claims: Claims, scope: Scope, field: Field, item: Node): string {
  const name: string = item.value;
  // See NO_TOOLS.
  if (name === ALL || !scope.entries || (field === "tools" && name.startsWith("cmd_"))) return name;
  const { found, isGuess } = matchEntry(name, entriesIn(scope, field));
  const meant = found[0]?.name;
  if (meant && !isGuess) {
    if (meant !== name) claims.note(scope, item, `${quoted(name)} is read as "${meant}".`);
    return meant;
  }
  const other = field === "tools" ? "commands" : "tools";
  const advice = entriesIn(scope, other).some((one) => one.name === name)
    ? `It belongs in "${other}".`
    : adviceFor(meant);
  claims.note(scope, item, `${scope.extension} has no ${quoted(name)} among its ${field}. ${advice}`);
  return name;
}

function adviceFor(meant: string | undefined): string {
  return meant ? `Did you mean "${meant}"?` : "Correct or remove it.";
}

function entriesIn({ entries = [] }: Scope, field: Field): Entry[] {
  return entries.filter(({ mode }) => (mode === "tool") === (field === "tools"));
}
