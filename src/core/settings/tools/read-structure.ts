import { suggest } from "../../util/text";
import { flawAt } from "../config-file";
import type { Node } from "../jsonc";
import { LEVELS, stricter } from "../levels";
import { isAnnotation, type Member, memberAt, membersOf, quoted } from "../members";
import { hasNameForm, type Match, matchExtension, namesIn, switchOf } from "../spelling";
import type { Outline } from "./config";
import { matchEntry, readExceptions, switchIn } from "./read-entries";
import { readSetting } from "./read-settings";
import type { Statements, Subject } from "./statements";
import { asksForReadOnly, isAboutTheRest, isWrapper, modeOf, topicOf } from "./vocabulary";

/** Reads the top of the file, or the inside of "extensions". A misplaced brace moves keys from one to the other. */
export function readLevel(file: Statements, object: Node | undefined, isTop: boolean): void {
  for (const member of membersOf(object).filter((one) => !isAnnotation(one))) {
    const { key, value } = member;
    const isInstalled = file.installed.some(({ name }) => name === key);
    if (!isInstalled && readBlanket(file, member)) continue;
    const isEntry = !isTop && (isInstalled || hasSettings(value));
    if (!isEntry && readGeneral(file, member, isTop)) continue;
    if (isTop) readMisplaced(file, member);
    // A remark, such as "comment": "…".
    else if (value.type !== "string" || switchIn(value) !== undefined || isKnown(file, key))
      readExtension(file, member);
  }
}

/** Reads a member that withholds something without naming it. False if it does not. */
function readBlanket(file: Statements, member: Member): boolean {
  const { key, value, node } = member;
  if (asksForReadOnly(member)) {
    file.hideAll(node, `${quoted(key)} is no setting. Remove it, and give clients a share of tools that only read`);
    return true;
  }
  if (!isAboutTheRest(member) || switchIn(value) !== false) return false;
  file.modes.push({ node, mode: "allowlist" });
  file.note(node, `${quoted(key)} is read as "mode": "allowlist".`);
  return true;
}

/** Reads a member that is about all extensions. False if it is not. */
function readGeneral(file: Statements, member: Member, isTop: boolean): boolean {
  const { key, value, node } = member;
  const topic = topicOf(member);
  const readAs = (meant: string): void => {
    if (!isTop) file.note(node, `${quoted(key)} belongs at the top of the file.`);
    else if (key !== meant) file.note(node, `${quoted(key)} is read as "${meant}".`);
  };
  if (!topic && !isWrapper(member)) return false;
  if (value.type === "null") return true;

  if (topic === "mode") {
    readAs("mode");
    const mode = modeOf(value.value);
    file.modes.push({ node, mode: mode ?? "allowlist" });
    const reason = `${quoted(key)} must be "blocklist" or "allowlist"`;
    if (!mode) file.note(node, `${reason}. Until then only what has "enabled": true is exposed.`, true);
  } else if (topic === "extensions") {
    readAs("extensions");
    if (value.type === "object") readLevel(file, value, false);
    else readExtensionList(file, member);
  } else if (topic === "confirm") {
    file.level = stricter(LEVELS.find((known) => known === value.value) ?? "always", file.level);
  } else if (topic === "commands") {
    file.note(node, `${quoted(key)} has no effect here. It belongs inside an extension's settings.`);
  } else if (isWrapper(member) || (value.type === "object" && topic === "tools")) {
    file.note(node, `${quoted(key)} is read as "extensions".`);
    readLevel(file, value, true);
  } else if (topic !== "tools" && switchOf(value.value) !== undefined) {
    const isOn = switchOf(value.value) === (topic === "on");
    if (!isOn) file.hideAll(node, `${quoted(key)} belongs inside an extension's settings. Move it there`);
  } else if (value.type !== "string" || namesIn(value)?.some(({ name }) => isKnown(file, name))) {
    readNames(file, member, topic === "on" ? true : topic === "tools" ? undefined : false);
  }
  return true;
}

/** `"extensions": […]`, whose bare names mean what the mode calls the list. */
function readExtensionList(file: Statements, member: Member): void {
  const items = member.value.children;
  const named = items?.flatMap((node) => {
    const name = memberAt(node, ["name"])?.value.value;
    return typeof name === "string" ? [{ key: name, value: node, node }] : [];
  });
  if (named && named.length === items?.length) {
    file.note(member.node, `${quoted(member.key)} should be an object, with a key per extension.`);
    return named.forEach((one) => readExtension(file, one));
  }
  const mode = modeOf(memberAt(file.document.root, ["mode"])?.value.value);
  readNames(file, member, mode && mode === "allowlist");
}

/** `"disabled": ["mail", "notes/delete-note"]`, or the like of what is on. */
function readNames(file: Statements, { key, value, node }: Member, isOn: boolean | undefined): void {
  const advice = 'Write "extensions": { "NAME": { "enabled": false } }';
  const names = namesIn(value);
  if (!names || isOn === undefined) return file.hideAll(node, `${quoted(key)} is unclear. ${advice}`);
  if (isOn) file.modes.push({ node, mode: "allowlist" });
  file.note(node, `${quoted(key)} is read as the list of ${isOn ? "all that is on" : "what is off"}. ${advice}.`);

  for (const { name, node: item } of names) {
    // One text with commas goes as a whole.
    const place = item === value ? node : item;
    const owners = isOn || isKnown(file, name) ? [] : file.installed.filter((one) => hasEntry(one, name));
    for (const { name: extension, entries } of owners)
      readExceptions(file, { name: extension, entries, isGuess: false }, place, [{ name, node: place }]);
    if (owners.length === 0)
      readExtension(file, { key: name, value: { ...item, type: "boolean", value: isOn }, node: place });
  }
}

/** An extension's settings outside "extensions". Anything else there is the user's own. */
function readMisplaced(file: Statements, member: Member): void {
  const { key, value, node } = member;
  const isSetting = switchIn(value) !== undefined || hasSettings(value);
  if (isAnnotation(member) || !isSetting || !isKnown(file, key)) return;
  file.note(node, `${quoted(key)} belongs directly inside "extensions".`);
  readExtension(file, member);
}

function readExtension(file: Statements, member: Member): void {
  const { key, value, node } = member;
  const [extension, entry] = splitName(file, key);
  if (entry === undefined && extension !== key) file.note(node, `${quoted(key)} is read as ${quoted(extension)}.`);
  for (const subject of subjectsOf(file, { ...member, key: extension })) {
    const isOn = switchIn(value);
    if (entry !== undefined) {
      if (isOn !== true) readExceptions(file, subject, node, [{ name: entry, node }]);
      else file.note(node, `${quoted(key)} has no effect. List it in the "tools" or "commands" of ${subject.name}.`);
    } else if (value.type === "object") {
      for (const setting of membersOf(value)) if (!readSetting(file, subject, setting)) readMisplaced(file, setting);
    } else if (isOn !== undefined) {
      file.add(subject, node, { field: "enabled", value: isOn });
      if (node.type === "property") file.note(node, `${quoted(key)} is read as { "enabled": ${isOn} }.`);
    } else {
      file.hide(subject, node, `${quoted(key)} must be an object, such as { "enabled": false }`);
    }
  }
}

/** The extensions that a key may mean. Unless that is certain, it also stands for one that is not installed. */
function subjectsOf(file: Statements, { key, value, node }: Member): Subject[] {
  const { found, isGuess } = matchKey(file, key);
  const subjects = found.map(({ name, entries }) => ({ name, entries, isGuess }));
  const [first] = found;
  if (first && !isGuess) {
    const saysSomething = value.type !== "object" || hasSettings(value);
    if (first.name !== key && saysSomething) file.note(node, `${quoted(key)} is read as "${first.name}".`);
    return subjects;
  }
  const names = (first ? found : file.installed).map(({ name }) => name);
  const advice = first
    ? `Did you mean "${names.join('" or "')}"? What it hides is hidden there too, unless that has an "enabled" of its own.`
    : `Correct or remove it. ${suggest(key, names).replace(/ ?Choose from.*/, "")}`;
  const flaw = flawAt(file.document, node, `${quoted(key)} is not installed. ${advice}`.trim());
  file.flaws.push({ ...flaw, isLeftover: !first && hasNameForm(key) });
  return [{ name: key, isGuess: false }, ...subjects];
}

/** "mail/send" is a tool, and "author/mail" an extension, as the Store writes it. */
function splitName(file: Statements, key: string): [extension: string, entry?: string] {
  const [, first, second] = /^(.+?)(?:[/.:]|__)(.+)$/.exec(key) ?? [];
  const isSure = (name: string): boolean => !matchExtension(name, file.installed).isGuess;
  if (!first || !second || isSure(key)) return [key];
  if (isSure(first)) return second === "*" ? [first] : [first, second];
  return isSure(second) ? [second] : [key];
}

/** "spotify" may also be short for "spotify-player". */
function matchKey({ installed }: Statements, key: string): Match<Outline> {
  const matched = matchExtension(key, installed);
  if (matched.found.length > 0) return matched;
  const longer = installed.filter(({ name }) => name.startsWith(`${key.trim().toLowerCase()}-`));
  return { found: longer.length === 1 ? longer : [], isGuess: true };
}

function isKnown(file: Statements, key: string): boolean {
  return matchKey(file, splitName(file, key)[0]).found.length > 0;
}

function hasEntry({ entries }: Outline, name: string): boolean {
  return matchEntry(name, entries).found.length > 0;
}

function hasSettings(value: Node): boolean {
  return membersOf(value).some((member) => !["mode", "extensions", undefined].includes(topicOf(member)));
}
