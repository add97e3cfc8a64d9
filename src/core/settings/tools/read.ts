import { suggest } from "../../util/text";
import type { Node } from "../jsonc";
import { isAnnotation, type Member, membersOf, quoted } from "../members";
import { hasNameForm, type Match, matchExtension, switchOf } from "../spelling";
import type { Claims, Scope } from "./claims";
import type { Outline } from "./config";
import { SETTING_KEYS, TOP_KEYS } from "./schema";
import { matchEntry, readExceptions, readLevel, readLevels, readMode, readNames, readSwitch } from "./values";
import { isBlanket, isNearMiss, isRemark, isVerbWithText, speaksOfEntries, spellingOf } from "./vocabulary";

type Readers = Map<string, (claims: Claims, scope: Scope, member: Member) => void>;

const TOP: Readers = new Map([
  ["mode", readMode],
  ["confirm", readLevel],
  ["extensions", readExtensions],
]);

const SETTINGS: Readers = new Map([
  ["enabled", readSwitch],
  ["disabled", readSwitch],
  ["tools", readNames],
  ["commands", readNames],
  ["disabledtools", readExceptions],
  ["confirm", readLevels],
]);

/** Reads the top of the file, or an extension's settings. */
export function readObject(claims: Claims, scope: Scope, object: Node | undefined): void {
  const [readers, keys] = scope.extension === undefined ? [TOP, TOP_KEYS] : [SETTINGS, SETTING_KEYS];
  for (const member of membersOf(object).filter((one) => !isAnnotation(one))) {
    const { key, value, node } = member;
    const read = readers.get(spellingOf(member));
    if (!read) readUnknown(claims, scope, member);
    else if (value.type !== "null") read(claims, scope, member);
    if (read && !keys.includes(key))
      claims.note(scope, node, `${quoted(key)} is read as meant. The keys here are ${keys.map(quoted).join(", ")}.`);
  }
}

/** The one rule for a key that cannot be read: it grants nothing, and a near miss hides all that it could be about. */
function readUnknown(claims: Claims, scope: Scope, member: Member): void {
  const { key, value, node } = member;
  const isTop = scope.extension === undefined;
  const isMisplaced = hideMisplaced(claims, member);
  if (isTop && isBlanket(member)) {
    claims.add(scope, node, { field: "mode", mode: "allowlist" });
    claims.note(scope, node, `${quoted(key)} is read as "mode": "allowlist".`);
  } else if (isTop ? mayHideExtensions(claims, member) : mayHideEntries(scope, member)) {
    const isOfCommands = !isTop && /commands/i.test(key) && !isEntryOf(scope, key) && isSwitchOrNames(value);
    claims.hide(
      scope,
      node,
      `${quoted(key)} is no setting here. Correct or remove it`,
      isOfCommands ? "commands" : undefined,
    );
  } else if (!isMisplaced) claims.noteUnknown(scope, member);
}

function mayHideExtensions(claims: Claims, member: Member): boolean {
  if (!isVerbWithText(member))
    return isNearMiss(member) && (member.key !== "commands" || member.value.type === "object");
  return String(member.value.value)
    .split(",")
    .some((name) => resembling(claims, name.trim()).length > 0);
}

function mayHideEntries(scope: Scope, member: Member): boolean {
  const isOff = !isRemark(member.value) && !switchOf(member.value.value);
  return isNearMiss(member) || speaksOfEntries(member) || (isOff && isEntryOf(scope, member.key));
}

function isEntryOf({ entries = [] }: Scope, key: string): boolean {
  return matchEntry(key, entries).found.length > 0;
}

function isSwitchOrNames({ value, children }: Node): boolean {
  return children
    ? children.length > 0 && children.every(({ type }) => type === "string")
    : switchOf(value) !== undefined;
}

/** A misplaced brace leaves an extension's settings at the top, or among those of another. */
function hideMisplaced(claims: Claims, { key, value, node }: Member): boolean {
  const meant = isRemark(value) || value.type === "array" ? [] : resembling(claims, key);
  for (const { name } of meant)
    claims.hide({ extension: name }, node, `${quoted(key)} belongs directly inside "extensions". Move it there`);
  if (meant.length > 0) membersOf(value).forEach((inner) => hideMisplaced(claims, inner));
  return meant.length > 0;
}

function readExtensions(claims: Claims, top: Scope, { key, value: object, node }: Member): void {
  if (object.type !== "object") return claims.hide(top, node, `${quoted(key)} must be an object, with a key for each`);
  for (const member of membersOf(object).filter((one) => !isAnnotation(one))) {
    const isInstalled = claims.installed.some(({ name }) => name === member.key);
    const hasSettings = membersOf(member.value).some((one) => SETTING_KEYS.includes(one.key));
    const isOther = isBlanket(member) || (!hasSettings && isNearMiss(member));
    const isNote = isRemark(member.value) && resembling(claims, member.key).length === 0;
    if (!isInstalled && (isOther || isNote)) readUnknown(claims, top, member);
    else for (const scope of scopesOf(claims, member)) readExtension(claims, scope, member);
  }
}

function readExtension(claims: Claims, scope: Scope, { key, value, node }: Member): void {
  const isOn = switchOf(value.value);
  if (value.type === "object") return readObject(claims, scope, value);
  if (isOn === undefined)
    return claims.hide(scope, node, `${quoted(key)} must be an object, such as { "enabled": false }`);
  claims.add(scope, node, { field: "enabled", isOn });
  claims.note(scope, node, `${quoted(key)} is read as { "enabled": ${isOn} }.`);
}

/** The extensions that a key may mean. Unless that is certain, it also stands for one that is not installed. */
function scopesOf(claims: Claims, { key, value, node }: Member): Scope[] {
  const { found, isGuess } = matchName(claims, key);
  const scopes = found.map(({ name, entries }) => ({ extension: name, entries, isGuess }));
  const meant = found.map(({ name }) => name).join('" or "');
  if (!isGuess && meant) {
    if (meant !== key && value.children?.length !== 0) claims.note({}, node, `${quoted(key)} is read as "${meant}".`);
    return scopes;
  }
  const named = partsOf(claims, key);
  for (const { name } of named)
    claims.hide({ extension: name }, node, `${quoted(key)} is no extension's name. Correct it`);
  const all = claims.installed.map(({ name }) => name);
  const advice = meant
    ? `Did you mean "${meant}"? What it hides is hidden there too, unless that has an "enabled" of its own.`
    : `Correct or remove it. ${suggest(key, all).replace(/ ?Choose from.*/, "")}`;
  const isLeftover = !meant && hasNameForm(key);
  if (named.length === 0) claims.note({}, node, `${quoted(key)} is not installed. ${advice}`.trim(), { isLeftover });
  return [{ extension: key }, ...scopes];
}

function resembling(claims: Claims, key: string): Outline[] {
  return [...matchName(claims, key).found, ...partsOf(claims, key)];
}

/** "spotify" may also be short for "spotify-player". */
function matchName({ installed }: Claims, key: string): Match<Outline> {
  const matched = matchExtension(key, installed);
  if (matched.found.length > 0) return matched;
  const longer = installed.filter(({ name }) => name.startsWith(`${key.trim().toLowerCase()}-`));
  return { found: longer.length === 1 ? longer : [], isGuess: true };
}

/** The extensions in a key such as "mail/send" or "author/mail". */
function partsOf({ installed }: Claims, key: string): Outline[] {
  const [, ...parts] = /^(.+?)(?:[/.:]|__)(.+)$/.exec(key) ?? [];
  return parts.map((part) => matchExtension(part, installed)).flatMap(({ found, isGuess }) => (isGuess ? [] : found));
}
