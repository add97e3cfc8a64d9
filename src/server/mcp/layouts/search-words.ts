// Plain English, and nothing that belongs to one extension.

const FILLER = new Set(
  `a about all also am an and any anything are as at be been but by can could did do does for from had has have he her
  his how i if in into is it its just let like ll m me mine much my need of on onto or our please re s she should so
  some t than that the their them then there these they this those to up us use using ve via want was we were what when
  where which who why will with would you your`.split(/\s+/),
);

/** A request and a tool often say the same in different words. */
const SYNONYMS = [
  "create add new make",
  "get list show fetch view",
  "search find lookup",
  "delete remove cancel",
  "update edit change modify rename",
  "stop end quit kill",
  "start begin launch",
  "continue resume",
  "task todo reminder",
  "image picture photo",
  "event meeting appointment",
  "song track music",
  "folder directory",
  "notification inbox",
  "mac computer",
  "url link",
].map((group) => group.split(" ").map(stem));

/** The words of a text or an identifier, in lower case. `GitHub` gives "git", "hub" and "github", and `Wi-Fi` alike. */
function wordsIn(text: string): string[] {
  const parts = text.replace(/(\p{Ll})(\p{Lu}\p{Ll})/gu, "$1 $2").split(/[^\p{L}\p{N}]+/u);
  const compounds = text.match(/\p{L}*\p{Ll}-?\p{Lu}\p{L}+/gu) ?? [];
  return [...parts, ...compounds].filter(Boolean).map((word) => word.replace("-", "").toLowerCase());
}

/** The words that carry meaning, without their endings. */
export function termsIn(text: string): string[] {
  return wordsIn(text)
    .filter((word) => !FILLER.has(word))
    .map(stem);
}

/** The term that stands for all of a word's synonyms. It is indexed beside each, so it is as common as they all are. */
export function meaningOf(term: string): string | undefined {
  const group = SYNONYMS.find((terms) => terms.includes(term));
  return group && `~${group[0]}`;
}

/** A question asks for something to be looked up. */
export function isQuestion(text: string): boolean {
  return /\b(what|when|where|which|who|how|any)\b/i.test(text);
}

function stem(word: string): string {
  return word
    .replace(/(?<=..)ies$/, "y")
    .replace(/(?<=(ss|x|ch|sh))es$|(?<=.[^s])(?<!^new)s$/, "")
    .replace(/(?<=.{4})(ing|ed|e)$/, "");
}
