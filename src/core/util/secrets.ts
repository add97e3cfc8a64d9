/** A shorter secret, such as a PIN, is also part of ordinary words and numbers. It counts only where it stands alone. */
const MIN_LENGTH = 4;
const REDACTED = "[redacted]";
const CREDENTIAL_NAME = /(token|secret|password|credentials?|(api|access|secret|private|license)[-_ ]?key)$/i;

/** What must be in nothing that a call reports: its credentials, and what its extension conceals. */
export class Secrets {
  /** Each spelling, with the secret that it spells. */
  readonly #spellings = new Map<string, string>();

  add(...values: unknown[]): void {
    for (const value of values) {
      if (typeof value !== "string" || !value.trim()) continue;
      for (const spelling of [value, value.trim()].flatMap(spellingsOf)) this.#spellings.set(spelling, value);
    }
  }

  /** The secrets that `text` holds, in any spelling. */
  within(text: string): string[] {
    const found = [...this.#spellings].filter(([spelling]) => spansOf(spelling, text).length > 0);
    return [...new Set(found.map(([, secret]) => secret))];
  }

  redact(text: string): string {
    if (this.#spellings.size === 0) return text;
    // All are found first: secrets may overlap, and a short one may be part of the word that replaces them.
    const spans = [...this.#spellings.keys()].flatMap((secret) => spansOf(secret, text)).sort(([a], [b]) => a - b);
    let [redacted, position] = ["", 0];
    for (const [start, end] of spans) {
      if (start >= position) redacted += text.slice(position, start) + REDACTED;
      position = Math.max(position, end);
    }
    return redacted + text.slice(position);
  }
}

/** A last resort, for a credential that nobody has marked. Both its name and its value must be unlike ordinary data. */
export function looksSecret(name: string, value: unknown): value is string {
  return typeof value === "string" && CREDENTIAL_NAME.test(name) && /^(?![a-z]{1,19}$)\S{8,}$/i.test(value);
}

function spellingsOf(secret: string): string[] {
  const wellFormed = Buffer.from(secret).toString();
  const inForm = new URLSearchParams({ "": secret }).toString().slice(1);
  return [secret, JSON.stringify(secret).slice(1, -1), inForm, encodeURIComponent(wellFormed), encodeURI(wellFormed)];
}

function spansOf(secret: string, text: string): [start: number, end: number][] {
  const spans: [number, number][] = [];
  for (let start = text.indexOf(secret); secret && start >= 0; start = text.indexOf(secret, start + 1)) {
    const end = start + secret.length;
    if (secret.length >= MIN_LENGTH || !(isWithinWord(text, start) || isWithinWord(text, end)))
      spans.push([start, end]);
  }
  return spans;
}

/** Between two letters or two digits, of which the first is not the end of an escape such as `%20`. */
function isWithinWord(text: string, index: number): boolean {
  const isEscape = /(%[\dA-F]{2}|\\[nrt])$/.test(text.slice(Math.max(0, index - 3), index));
  return !isEscape && /^(\d\d|\p{L}\p{L})$/u.test(text.charAt(index - 1) + text.charAt(index));
}
