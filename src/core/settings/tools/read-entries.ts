import type { Node } from "../jsonc";
import { type Member, memberAt, membersOf, quoted } from "../members";
import { fold, type Match, match, namesIn, switchOf } from "../spelling";
import { ALL, type Outline } from "./config";
import type { Statements, Subject } from "./statements";
import { topicOf } from "./vocabulary";

type Field = "tools" | "commands";
type Entry = Outline["entries"][number];
type Name = { name: string; node: Node };

/** Reads the value of "tools" or "commands": a list, a word, or an object of switches. */
export function readChoice(file: Statements, subject: Subject, field: Field, { key, value, node }: Member): void {
  if (value.type === "null") return;
  const choice = choiceIn(value);
  if (!choice) {
    file.add(subject, node, { field, only: [] });
    const reason = `${quoted(key)} must be a list of names, such as ["search"]`;
    return file.note(node, `${reason}. Until then the ${field} of ${subject.name} are hidden.`, true);
  }
  if (value.type !== "array") file.note(node, `${quoted(key)} should be a list of names, such as ["search"].`);
  const { only, except } = choice;
  if (except.length > 0) readExceptions(file, subject, node, except, field);
  if (!only) return;
  const isAll = only.some(({ name }) => name === ALL) || (field === "tools" && value.children?.length === 0);
  if (isAll) return file.add(subject, node, { field, only: [ALL] });
  file.add(subject, node, { field, only: only.map((name) => chosenName(file, subject, field, name)) });
}

/** Hides the tools and commands with these names. If one cannot be told, all that it could be is hidden. */
export function readExceptions(file: Statements, subject: Subject, node: Node, names: Name[], field?: Field): void {
  const candidates = entriesIn(subject, field);
  for (const { name } of subject.entries ? names : []) {
    const { found } = name === ALL ? { found: candidates } : matchEntry(name, candidates);
    if (found.length === 0 && !subject.isGuess) {
      const reason = `${subject.name} has no ${quoted(name)} to turn off. Correct or remove it`;
      file.note(node, `${reason}. Until then its ${field ?? "tools and commands"} are hidden.`, true);
    }
    for (const entry of found.length > 0 ? found : candidates) {
      file.add(subject, node, { field: fieldOf(entry), except: [entry.name] });
    }
    if (found.length > 0 && !subject.isGuess) {
      const ids = found.map(({ id }) => id).join(", ");
      file.note(node, `${subject.name}/${ids} is hidden. The documented way is to list what is on.`);
    }
  }
}

export function matchEntry(name: string, entries: Entry[]): Match<Entry> {
  const byId = entries.filter(({ id }) => id === name);
  return byId.length > 0 ? { found: byId, isGuess: false } : match(name.replace(/^cmd_/, ""), entries);
}

/** A switch, bare or as `{ "enabled": … }`. */
export function switchIn(value: Node): boolean | undefined {
  if (value.type !== "object") return switchOf(value.value);
  const switches = membersOf(value).flatMap((member) => {
    const topic = topicOf(member);
    return topic === "on" || topic === "off" ? [switchOf(member.value.value) === (topic === "on")] : [];
  });
  return switches.length > 0 ? switches.every(Boolean) : undefined;
}

function choiceIn(value: Node): { only?: Name[]; except: Name[] } | undefined {
  const all = [{ name: ALL, node: value }];
  const word = fold(String(value.value));
  if (switchOf(value.value) === true || word === "all") return { only: all, except: [] };
  if (switchOf(value.value) === false || word === "none") return { only: [], except: [] };

  const signed = value.type === "object" ? signedMembers(value) : signedItems(value);
  if (!signed) return undefined;
  const only = signed.filter(({ isOn }) => isOn);
  const except = signed.filter(({ isOn }) => !isOn);
  return { only: only.length > 0 || except.length === 0 ? only : undefined, except };
}

type Signed = Name & { isOn: boolean };

/** `{ "search": true, "send": false }`, or `{ "exclude": ["send"] }`. */
function signedMembers(object: Node): Signed[] | undefined {
  const signed = membersOf(object).map((member) => {
    const topic = member.value.type === "array" && topicOf(member);
    if (topic === "on" || topic === "off")
      return namesIn(member.value)?.map((one) => ({ ...one, isOn: topic === "on" }));
    const isOn = switchIn(member.value);
    return isOn === undefined ? undefined : [{ name: member.key, node: member.node, isOn }];
  });
  return signed.every((one) => one !== undefined) ? signed.flat() : undefined;
}

/** `["search", "!send"]`, or `[{ "name": "send", "enabled": false }]`. */
function signedItems(value: Node): Signed[] | undefined {
  const signed = (value.type === "array" ? (value.children ?? []) : [value]).map((node) => {
    const name = memberAt(node, ["name"])?.value.value;
    if (typeof name === "string") return [{ name, node, isOn: switchIn(node) !== false }];
    if (node.type !== "string") return undefined;
    return namesIn(node)?.map(({ name }) => ({ name: name.replace(/^[!-]/, ""), node, isOn: !/^[!-]/.test(name) }));
  });
  return signed.every((one) => one !== undefined) ? signed.flat() : undefined;
}

function chosenName(file: Statements, subject: Subject, field: Field, { name, node }: Name): string {
  if (!subject.entries) return node.type === "string" && node.parent?.type === "array" ? node.value : name;
  // See NO_TOOLS.
  if (field === "tools" && name.startsWith("cmd_")) return name;
  const { found, isGuess } = matchEntry(name, entriesIn(subject, field));
  const meant = found[0]?.name;
  if (meant === name || subject.isGuess) return isGuess ? name : (meant ?? name);
  if (meant && !isGuess) {
    file.note(node, `${quoted(name)} is read as "${meant}".`);
    return meant;
  }
  const other = field === "tools" ? "commands" : "tools";
  const isMisplaced = entriesIn(subject, other).some((entry) => entry.name === name);
  const advice = isMisplaced
    ? `It belongs in "${other}".`
    : meant
      ? `Did you mean "${meant}"?`
      : "Correct or remove it.";
  file.note(node, `${subject.name} has no ${quoted(name)} among its ${field}. ${advice}`);
  return name;
}

function entriesIn({ entries = [] }: Subject, field?: Field): Entry[] {
  return entries.filter((entry) => !field || fieldOf(entry) === field);
}

export function fieldOf({ mode }: Entry): Field {
  return mode === "tool" ? "tools" : "commands";
}
