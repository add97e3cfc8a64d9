import { distance } from "fastest-levenshtein";
import { wordsOf } from "../../util/names";
import type { Node } from "../jsonc";
import { isAnnotation, type Member, membersOf } from "../members";
import { fold, isSlip, switchOf } from "../spelling";
import type { Mode } from "./config";

/** The other spellings of the schema's keys, which count in any letter case. No further key grants anything. */
const SPELLINGS = new Map([
  ["extension", "extensions"],
  ["extentions", "extensions"],
  ["enable", "enabled"],
  ["disable", "disabled"],
  ["tool", "tools"],
  ["allowedtools", "tools"],
  ["command", "commands"],
  ["confirmation", "confirm"],
]);

const words = (text: string): string[] => text.split(/\s+/);
const ON = words(
  "enabled enable on active activated allow allowed allowlist whitelist expose exposed include included only",
);
const OFF =
  words(`disabled disable off inactive deactivated block blocked blocklist blacklist deny denied denylist disallow
  disallowed hide hidden exclude excluded except ignore ignored notenabled paused readonly`);
const NOUNS = words("tools tool commands command extensions extension extentions");
const VERBS = [...ON, ...OFF];
const WORDS = [...VERBS, ...NOUNS, ...VERBS.flatMap((verb) => NOUNS.flatMap((noun) => [verb + noun, noun + verb]))];
const STATUS = /^(status|state|access|permissions?|policy|visible|show|available)$/;
const WRAPPER = /^(raybridge|config|settings|permissions|mcpservers)$/;
const REST = /^(all|(enabled?by)?defaults?(enabled|policy|action)?)$/;

export function spellingOf({ key }: Member): string {
  const plain = key.trim().toLowerCase();
  return SPELLINGS.get(plain) ?? plain;
}

/**
 * Whether a key that cannot be read could have been meant to hide something: it is a word that other programs use for
 * that, or one slip from such a word. What it would hide is never guessed, since "noTools" is one slip from "onTools".
 */
export function isNearMiss(member: Member): boolean {
  const { value } = member;
  const key = fold(member.key).replace(/^is(?=enabled|disabled|active|hidden|blocked|allowed|exposed)/, "");
  const isOn = switchOf(value.value);
  if (isAnnotation(member) || (isOn ? ON.includes(key) : value.value === false && OFF.includes(key))) return false;

  if (WORDS.includes(key) || isSlip(key, "confirm") || isSlip(key, "confirmation")) return true;
  if (isSlip(key, "mode")) return key === "mode" || modeOf(value.value) !== undefined;
  if (isRemark(value)) return false;
  if (STATUS.test(key) || WRAPPER.test(key)) return value.type === "object" || isOn === false;
  // A short word is one slip from too many others.
  const isNear = WORDS.some((word) => (word.length > 5 || word === "tools") && isSlip(key, word));
  return isNear || (isOn !== undefined && (distance(key, "enabled") <= 2 || distance(key, "disabled") <= 2));
}

/** `"active": "work"`, which at the top is a note unless its text names an extension. */
export function isVerbWithText({ key, value }: Member): boolean {
  return value.type === "string" && isRemark(value) && VERBS.includes(fold(key));
}

/** In an extension's settings, as in "withoutTools". Elsewhere such a key can be an extension's name. */
export function speaksOfEntries({ key, value }: Member): boolean {
  return !isRemark(value) && wordsOf(key).some((word) => word === "tools" || word === "commands");
}

/** `"*": false` or `"default": "deny"`, which is about the extensions that the file does not name. */
export function isBlanket({ key, value }: Member): boolean {
  const hides = (one: Member): boolean => !["commands", "confirm"].includes(one.key) && isNearMiss(one);
  return (
    (key.trim() === "*" || REST.test(fold(key))) && (switchOf(value.value) === false || membersOf(value).some(hides))
  );
}

/** Text or a number that is neither on nor off. */
export function isRemark({ type, value }: Node): boolean {
  return type !== "array" && type !== "object" && switchOf(value) === undefined;
}

export function modeOf(value: unknown): Mode | undefined {
  const word = fold(String(value)).replace(/(ed)?(list)?$/, "");
  return /^(allow|white)$/.test(word) ? "allowlist" : /^(block|black|deny)$/.test(word) ? "blocklist" : undefined;
}
