import { expect, test } from "vitest";
import { looksSecret, Secrets } from "../../../src/core/util/secrets";

function redact(text, ...values) {
  const secrets = new Secrets();
  secrets.add(...values);
  return secrets.redact(text);
}

test.for([
  ["PIN: 123, pin123, ?q=a%20123", ["123"], "PIN: [redacted], pin[redacted], ?q=a%20[redacted]"],
  ["Order 41235 of 1234", ["123"], "Order 41235 of 1234"],
  ["hunter2 and ed, edited", ["hunter2", "ed", "dact"], "[redacted] and [redacted], edited"],
  ["abcdefgh.", ["abcdef", "defgh"], "[redacted]."],
  ["Copied a/b c and a/b%20c", ["a/b c\n"], "Copied [redacted] and [redacted]"],
  ["as it was", ["", " ", undefined], "as it was"],
])("%s", ([text, secrets, redacted]) => {
  expect(redact(text, ...secrets)).toBe(redacted);
});

test("ordinary data does not pass for a credential", () => {
  const ordinary = {
    projectKey: "PLATFORM",
    issueKey: "PLATFORM-1234",
    lastToken: "ethereum",
    tokenUrl: "https://a.b",
  };
  const credentials = { apiKey: "sk-live-1", sessionToken: "Zm9vYmFyYmF6cXV4Zm9vYmFy" };
  const found = Object.entries({ ...ordinary, ...credentials }).filter(([name, value]) => looksSecret(name, value));
  expect(Object.fromEntries(found)).toEqual(credentials);
});
