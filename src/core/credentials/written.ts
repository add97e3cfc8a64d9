import { type Entry, type Extension, type Preference } from "../catalog/extension";
import { type Flaw, flawAt } from "../settings/config-file";
import { getNodeValue, type Node } from "../settings/jsonc";
import { isAnnotation, type Member, membersOf, quoted } from "../settings/members";
import { type PreferencesFile, type Section, sectionsFor } from "../settings/preferences-file";
import { fold, match } from "../settings/spelling";
import { isObject } from "../util/json";
import { valueFor } from "./values";

/** One preference in preferences.json: a value in the manifest's terms, or the flaw that keeps it from being one. */
export interface Written {
  value?: unknown;
  flaw?: Flaw;
  /** The id of the tool or command under which it is written, if any. */
  scope?: string;
  /** The members that say so. */
  nodes: Node[];
}

export interface WrittenPreferences {
  /** By the manifest's own objects, since two commands may each declare a preference of the same name. */
  declared: ReadonlyMap<Preference, Written>;
  /** The original RayBridge passes on keys that no manifest declares, and users rely on that for tokens. */
  undeclared: [string, unknown][];
  flaws: Flaw[];
}

/** A member that is about the preference `name`. With a doubt, it only tells that a value was meant. */
type Mention = { name: string; member: Member; entry?: Entry; doubt?: string };

export function writtenFor(file: PreferencesFile, extension: Extension): WrittenPreferences {
  const { document } = file;
  const owners = [extension, ...extension.entries];
  const all = [...new Map(owners.flatMap((owner) => owner.preferences).map((one) => [one.name, one])).values()];
  const mentions: Mention[] = [];
  const undeclared: [string, unknown][] = [];
  const flaws: Flaw[] = [];

  const read = (section: Section, member: Member, entry?: Entry): void => {
    const { key, value, node } = member;
    const { found, isGuess } = match(key, all);
    const isExact = found[0]?.name === key;
    if (!isExact && value.type === "object") {
      const named = extension.entries.find(({ id }) => id === key) ?? sureEntry(key, extension);
      if (named || /^(preferences|prefs|commands|tools)$/.test(fold(key)))
        return membersOf(value).forEach((inner) => read(section, inner, named ?? entry));
    }
    if (!isExact && !entry && !section.isGuess) undeclared.push([key, literalOf(document.text, value)]);
    if (!isExact && isAnnotation(member)) return;
    for (const { name } of found) {
      const doubt = section.isGuess
        ? `${quoted(key)} must be inside "${extension.name}"`
        : isGuess
          ? `${quoted(key)} must be spelled "${name}"`
          : entry && !entry.preferences.some((own) => own.name === name)
            ? `${quoted(key)} is no preference of ${entry.id} alone, and belongs directly inside "${extension.name}"`
            : undefined;
      mentions.push({ name, member, entry: doubt ? undefined : entry, doubt });
      if (!doubt && !isExact) flaws.push(flawAt(document, node, `${quoted(key)} is read as "${name}".`));
    }
  };
  for (const section of sectionsFor(file, extension.name)) {
    const { owner, members, isGuess } = section;
    members.forEach((member) => read(section, member));
    if (isGuess || members.length > 0 || owner.value.type === "object") continue;
    const doubt = `${quoted(owner.key)} must be an object, such as { "${all[0]?.name}": … }`;
    mentions.push(...all.map(({ name }) => ({ name, member: owner, doubt })));
  }

  const declared = new Map<Preference, Written>();
  for (const owner of mentions.length > 0 ? owners : []) {
    for (const preference of owner.preferences) {
      const about = mentions.filter(({ name }) => name === preference.name);
      const written = settle(file, preference, about, owner);
      if (written) declared.set(preference, written);
      if (written?.flaw && !flaws.some(({ message }) => message === written.flaw?.message)) flaws.push(written.flaw);
    }
  }
  return { declared, undeclared, flaws };
}

/** A value under the command wins over one under the extension, and a doubtful one counts only if there is no other. */
function settle(
  { document }: PreferencesFile,
  preference: Preference,
  mentions: Mention[],
  owner: Extension | Entry,
): Written | undefined {
  const readings = mentions
    .map((mention) => ({ ...mention, ...valueFor(preference, literalOf(document.text, mention.member.value, true)) }))
    .filter(({ value, expected }) => value !== undefined || expected);
  const own = readings.filter(({ entry }) => entry === owner);
  const sure = own.length > 0 ? own : readings.filter(({ entry, doubt }) => !entry && !doubt);
  const scope = own[0]?.entry?.id;
  const nodes = sure.map(({ member }) => member.node);
  const flawed = ({ member }: Mention, reason: string): Written => {
    const message = `${reason}. Until then, calls that get ${quoted(preference.title)} (${preference.name}) fail.`;
    return { flaw: flawAt(document, member.node, message, true), scope, nodes };
  };

  const [first] = sure;
  const doubtful = readings.find(({ doubt }) => doubt);
  if (!first) return doubtful?.doubt ? flawed(doubtful, doubtful.doubt) : undefined;
  const unfit = sure.find(({ expected }) => expected);
  if (unfit) return flawed(unfit, `${quoted(unfit.member.key)} must be ${unfit.expected}`);
  const other = sure.find(({ value }) => JSON.stringify(value) !== JSON.stringify(first.value));
  return other
    ? flawed(other, `${quoted(other.member.key)} is given twice. Remove one`)
    : { value: first.value, scope, nodes };
}

function sureEntry(key: string, { entries }: Extension): Entry | undefined {
  const { found, isGuess } = match(key, entries);
  return isGuess || found.length > 1 ? undefined : found[0];
}

/** A number keeps its digits, as text, wherever JavaScript would change them: a long id, or the version 1.10. */
function literalOf(text: string, node: Node, asText = false): unknown {
  const value: unknown = getNodeValue(node);
  if (node.type !== "number") return isObject(value) ? { ...value } : value;
  const digits = text.slice(node.offset, node.offset + node.length);
  return asText || digits !== String(value) ? digits : value;
}
