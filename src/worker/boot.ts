// A worker's first file. Every worker runs the same program, so this loads it through the compile cache.
import { join } from "node:path";
import { resolveBundle, resolvePaths } from "../core/settings/paths";
import { compile } from "../core/system/compile";
import type * as Program from "./main";

const cacheFile = join(resolvePaths().state, "worker-program.cache");
const bundle = resolveBundle(__dirname);
const compiled = compile(bundle.workerProgram, ["exports", "require", "module"], cacheFile);
const program: { exports: Partial<typeof Program> } = { exports: {} };
compiled.evaluate(program.exports, require, program);
program.exports.main?.(compiled, bundle.practiceTool);
