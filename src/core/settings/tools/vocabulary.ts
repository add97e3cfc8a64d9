import { distance } from "fastest-levenshtein";
import { isAnnotation, type Member } from "../members";
import { fold, isSlip, switchOf } from "../spelling";
import type { Mode } from "./config";

/** What a key is about, however it is spelled. "on" and "off" take a switch, or a list of what is on or off. */
export type Topic = "mode" | "extensions" | "tools" | "commands" | "confirm" | "on" | "off" | "offCommands";

const ON = "enabled enable on active activated allow allowed allowlist whitelist expose exposed include included only";
const OFF = `disabled disable off inactive deactivated block blocked blocklist blacklist deny denied denylist disallow
  disallowed hide hidden exclude excluded except ignore ignored notenabled`;
const combine = (verbs: string, nouns: string): string[] =>
  words(verbs).flatMap((verb) => words(nouns).flatMap((noun) => [verb + noun, noun + verb]));

/** The words for each topic. Slips are forgiven in the first of them. */
const SPELLINGS: [Topic, string[]][] = [
  ["mode", words("mode")],
  ["extensions", words("extensions extension extentions")],
  ["tools", words("tools tool")],
  ["commands", words("commands command")],
  ["confirm", words("confirm confirmation")],
  ["on", words(ON)],
  ["off", words(OFF)],
];

/** Built on first use: most files have no key but the documented ones. */
let compounds: [Topic, string[]][] | undefined;

/** Nothing for a key of the user's own. A key that only resembles ours counts if its value fits too. */
export function topicOf(member: Member): Topic | undefined {
  if (isAnnotation(member)) return undefined;
  const key = fold(member.key).replace(/^is(?=enabled|disabled|active|hidden|blocked|allowed|exposed)/, "");
  const spelled = SPELLINGS.find(([, spellings]) => spellings.includes(key));
  if (spelled) return spelled[0];

  compounds ??= [
    ["tools", combine(ON, "tools tool")],
    ["commands", combine(ON, "commands command")],
    ["on", combine(ON, "extensions extension")],
    ["off", combine(OFF, "tools tool extensions extension")],
    ["offCommands", combine(OFF, "commands command")],
  ];
  const compound = compounds.find(([, spellings]) => spellings.includes(key));
  if (compound) return compound[0];

  const { type, value } = member.value;
  const isSwitch = switchOf(value) !== undefined;
  if (isSwitch && /^(status|state|access|permissions?|policy|visible|show|available)$/.test(key)) return "on";
  const fits = (topic: Topic): boolean => {
    if (topic === "mode") return modeOf(value) !== undefined;
    if (topic === "confirm") return type === "string";
    return type === "array" || type === "object" || isSwitch;
  };
  const slipped = [...SPELLINGS, ...compounds].find(
    ([topic, spellings]) => fits(topic) && spellings.some((word) => isLong(word, spellings) && isSlip(key, word)),
  );
  if (slipped || !isSwitch) return slipped?.[0];
  return distance(key, "disabled") <= 2 ? "off" : distance(key, "enabled") <= 2 ? "on" : undefined;
}

/** `"*": false`, or `"default": "deny"`: the key stands for all extensions that the file does not name. */
export function isAboutTheRest({ key }: Member): boolean {
  return key.trim() === "*" || /^(all|(enabled?by)?defaults?(enabled|policy|action)?)$/.test(fold(key));
}

/** Nothing tells which tools only read, so this cannot be granted. */
export function asksForReadOnly(member: Member): boolean {
  return !isAnnotation(member) && fold(member.key) === "readonly" && switchOf(member.value.value) === true;
}

/** A key that only holds further settings. */
export function isWrapper(member: Member): boolean {
  const isNamedSo = /^(raybridge|config|settings|permissions|mcpservers)$/.test(fold(member.key));
  return isNamedSo && member.value.type === "object" && !isAnnotation(member);
}

export function modeOf(value: unknown): Mode | undefined {
  const word = fold(String(value)).replace(/(ed)?(list)?$/, "");
  return /^(allow|white)$/.test(word) ? "allowlist" : /^(block|black|deny)$/.test(word) ? "blocklist" : undefined;
}

/** A short synonym is one slip from too many words: "block" from "lock", say. */
function isLong(word: string, spellings: string[]): boolean {
  return word === spellings[0] || word.length > 5;
}

function words(text: string): string[] {
  return text.split(/\s+/);
}
