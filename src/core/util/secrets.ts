import { tryParseJson } from "./json";

/** Shorter values are too likely to be ordinary words or numbers. */
const MIN_LENGTH = 4;

/** The secrets that one call has been given, so that they can be kept out of what it reports. */
export class Secrets {
  readonly #values = new Set<string>();

  add(...values: unknown[]): void {
    for (const value of values) {
      if (typeof value !== "string" || value.length < MIN_LENGTH) continue;
      this.#values.add(value).add(JSON.stringify(value).slice(1, -1));
      this.#values.add(new URLSearchParams({ "": value }).toString().slice(1));
      this.#values.add(encodeURIComponent(Buffer.from(value).toString()));
    }
  }

  redact(text: string): string {
    const longestFirst = [...this.#values].sort((a, b) => b.length - a.length);
    return longestFirst.reduce((rest, secret) => rest.replaceAll(secret, "[redacted]"), text);
  }

  /** Touches only the strings in `json`, so that it stays JSON. */
  redactJson(json: string): string {
    const parsed = this.#values.size > 0 && tryParseJson(json);
    return parsed
      ? JSON.stringify(parsed, (_key, value) => (typeof value === "string" ? this.redact(value) : value))
      : json;
  }
}

/** For values that nobody declared a password: whether the name and the length suggest one. */
export function looksSecret(name: string, value: unknown): value is string {
  return typeof value === "string" && value.length >= 8 && /token|secret|password|credential|key$/i.test(name);
}
