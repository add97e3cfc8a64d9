// Measures the built bridge. docs/performance.md explains the method.
import { availableParallelism } from "node:os";
import { parseArgs } from "node:util";
import { setup } from "../test/support/build.mjs";
import { compare, real } from "./bench/compare.mjs";
import { database } from "./bench/database.mjs";
import { hosting } from "./bench/hosting.mjs";
import { parseTool } from "./bench/installed.mjs";
import { menu } from "./bench/menu.mjs";
import { scaling } from "./bench/scaling.mjs";
import { views } from "./bench/views.mjs";

const PARTS = { compare, real, views, menu, hosting, scaling, database };

const USAGE = `Usage: npm run bench -- [OPTIONS] [${Object.keys(PARTS).join("] [")}]
  --tool 'EXTENSION/TOOL {"the":"input"}'  a tool for "real", which runs it hundreds of times; repeatable
  --preferences FILE                       a preferences.json for those tools
  --peer COMMAND                           another server on stdio, to compare with
  --rounds 1..50                           9 by default`;

const OPTIONS = {
  tool: { type: "string", multiple: true, default: [] },
  preferences: { type: "string" },
  peer: { type: "string" },
  rounds: { type: "string", default: "9" },
};

const { parts, ...options } = readArguments();
await setup();
console.log(`Node ${process.version}, ${process.platform} ${process.arch}, ${availableParallelism()} cores`);
for (const name of parts) await PARTS[name](options);

function readArguments() {
  try {
    const { values, positionals } = parseArgs({ options: OPTIONS, allowPositionals: true });
    const rounds = Number(values.rounds);
    const unknown = positionals.find((name) => !Object.hasOwn(PARTS, name));
    if (unknown) throw new Error(`There is no part "${unknown}".`);
    if (!(Number.isInteger(rounds) && rounds >= 1 && rounds <= 50)) throw new Error("--rounds must be from 1 to 50.");
    const usual = values.tool.length > 0 ? ["real"] : Object.keys(PARTS);
    return {
      ...values,
      rounds,
      tools: values.tool.map(parseTool),
      parts: positionals.length > 0 ? positionals : usual,
    };
  } catch (error) {
    console.error(`${error.message}\n\n${USAGE}`);
    process.exit(2);
  }
}
