// Measures the built bridge. docs/performance.md explains the method.
import { availableParallelism } from "node:os";
import { parseArgs } from "node:util";
import { setup } from "../test/support/build.mjs";
import { brief } from "./bench/brief.mjs";
import { compare } from "./bench/compare.mjs";
import { database } from "./bench/database.mjs";
import { hosting } from "./bench/hosting.mjs";
import { INSTALLED, parseTool } from "./bench/installed.mjs";
import { menu } from "./bench/menu.mjs";
import { real } from "./bench/real.mjs";
import { scaling } from "./bench/scaling.mjs";
import { views } from "./bench/views.mjs";

const PARTS = { compare, real, views, brief, menu, hosting, scaling, database };

const USAGE = `Usage: npm run bench -- [OPTIONS] [${Object.keys(PARTS).join("] [")}]
  --tool 'EXTENSION/TOOL {"the":"input"}'  a tool for "real", which runs it hundreds of times; repeatable
  --extensions FOLDER                      built extensions, in place of those that Raycast has installed
  --preferences FILE                       a preferences.json for those tools
  --peer COMMAND                           another server on stdio, to compare with; repeatable
  --no-rest                                leaves out the calls after a rest, which take minutes
  --no-build                               measures what was built last
  --rounds 1..50                           9 by default`;

const OPTIONS = {
  tool: { type: "string", multiple: true, default: [] },
  extensions: { type: "string", default: INSTALLED },
  preferences: { type: "string" },
  peer: { type: "string", multiple: true, default: [] },
  rest: { type: "boolean", default: true },
  build: { type: "boolean", default: true },
  rounds: { type: "string", default: "9" },
};

const { parts, ...options } = readArguments();
if (options.build) await setup();
console.log(`Node ${process.version}, ${process.platform} ${process.arch}, ${availableParallelism()} cores`);
for (const name of parts) await PARTS[name](options);

function readArguments() {
  try {
    const { values, positionals } = parseArgs({ options: OPTIONS, allowPositionals: true, allowNegative: true });
    const rounds = Number(values.rounds);
    const unknown = positionals.find((name) => !Object.hasOwn(PARTS, name));
    if (unknown) throw new Error(`There is no part "${unknown}".`);
    if (!(Number.isInteger(rounds) && rounds >= 1 && rounds <= 50)) throw new Error("--rounds must be from 1 to 50.");
    const usual = values.tool.length > 0 ? ["real"] : Object.keys(PARTS);
    return {
      ...values,
      rounds,
      tools: values.tool.map((tool) => parseTool(tool, values.extensions)),
      parts: positionals.length > 0 ? positionals : usual,
    };
  } catch (error) {
    console.error(`${error.message}\n\n${USAGE}`);
    process.exit(2);
  }
}
