import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const MAX_BYTES = 8 * 1024 * 1024;

/** What is wrong with the history, which has been through the kills and has to end with `latest`. */
export async function checkHistory(home, latest) {
  const folder = home.config("history");
  const stored = Buffer.concat(readdirSync(folder).map((name) => readFileSync(join(folder, name))));
  const { calls } = JSON.parse((await home.cli(["history", "--json"])).stdout);
  const entry = calls.find(({ input }) => input?.text === latest.text);
  return [
    stored.length > MAX_BYTES && `It takes ${stored.length} bytes.`,
    /(access|refresh)-token-\d/.test(stored) && "It holds a token.",
    entry?.outcome !== latest.outcome && `The last change is on record as ${entry?.outcome}, not ${latest.outcome}.`,
  ].filter(Boolean);
}
