import type { Secrets } from "../util/secrets";

/** Nothing that is kept is longer, and the rules below need not read megabytes. */
const MAX_LENGTH = 10_000;
/** One word of a command line. A quote that is not closed runs to the end. */
const WORD = String.raw`(?:'[^']*'?|"(?:\\.|[^"\\])*"?|\\.|[^\s'"\\])+`;
const CREDENTIAL = String.raw`(?:token|secret|passw(?:or)?d|passphrase|session|api[-_]?key)`;

/** What is known by its place, where nobody has marked it. Each keeps its first group. */
const PLACES = [
  // A query string or fragment: in a quoted URL, where it can hold spaces; in any URL; after a bare host or path.
  /((?<=')[a-z][\w+.-]{0,30}:\/\/[^\s'?#]*[?#])[^']+/gi,
  /((?<=")[a-z][\w+.-]{0,30}:\/\/[^\s"?#]*[?#])[^"]+/gi,
  /((?:\b[a-z][\w+.-]{0,30}:\/\/|\bmailto:)[^\s"'?#]*[?#])[^\s"']+/gi,
  /(\w\/?\?)[\w.%[\]-]+=[^\s"']*/g,
  /(:\/\/)[^\s/@"']+(?=@)/g,
  /(\b(?:Authorization|Cookie):\s*)[^"'\n]+/gi,
  new RegExp(String.raw`((?:^|\s)--?[\w-]{0,30}${CREDENTIAL}[= ])${WORD}`, "gi"),
  new RegExp(String.raw`(${CREDENTIAL}=)${WORD}`, "gi"),
];
const HTTP_PROGRAM = /\b(curl|wget)\b/;
/** Its headers, bodies, cookies and user. */
const HTTP_OPTION = new RegExp(
  String.raw`(\s(?:-[a-zA-Z]{0,5}?[HdFbu]\s*|--(?:header|data[\w-]*|json|form[\w-]*|cookie|user|url-query|oauth2-bearer|(?:post|body)-data)[=\s]+))${WORD}`,
  "g",
);

/** Outside text without known secrets, query strings, and a request's headers and body. */
export function scrub(text: string, secrets: Secrets): string {
  const redacted = secrets.redact(text).slice(0, MAX_LENGTH);
  const places = HTTP_PROGRAM.test(redacted) ? [HTTP_OPTION, ...PLACES] : PLACES;
  return places.reduce((rest, place) => rest.replace(place, "$1…"), redacted);
}
