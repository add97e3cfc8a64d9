// Measures the built bridge. docs/performance.md explains the method.
import { availableParallelism } from "node:os";
import { parseArgs } from "node:util";
import { setup } from "../test/support/build.mjs";
import { compare } from "./bench/compare.mjs";
import { database } from "./bench/database.mjs";
import { hosting } from "./bench/hosting.mjs";
import { menu } from "./bench/menu.mjs";
import { scaling } from "./bench/scaling.mjs";
import { views } from "./bench/views.mjs";

const PARTS = { compare, views, menu, hosting, scaling, database };

const options = { peer: { type: "string" }, rounds: { type: "string", default: "9" } };
const { values, positionals } = parseArgs({ options, allowPositionals: true });
const rounds = Number(values.rounds);
if (!(rounds >= 1 && rounds <= 50) || positionals.some((name) => !Object.hasOwn(PARTS, name))) {
  console.error(`Usage: npm run bench -- [--peer "COMMAND"] [--rounds 1..50] [${Object.keys(PARTS).join("] [")}]`);
  process.exit(2);
}

await setup();
console.log(`Node ${process.version}, ${process.platform} ${process.arch}, ${availableParallelism()} cores`);
for (const name of positionals.length > 0 ? positionals : Object.keys(PARTS))
  await PARTS[name]({ peer: values.peer, rounds });
