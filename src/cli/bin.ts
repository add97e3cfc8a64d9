// The `raybridge` executable. Node 20 has no compile cache of its own, so this loads the program through ours.
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { resolveBundle, resolvePaths } from "../core/settings/paths";
import { compile } from "../core/system/compile";
import type * as Program from "./main";

const paths = resolvePaths();
const bundle = resolveBundle(dirname(fileURLToPath(import.meta.url)));
const compiled = compile(bundle.program, ["exports", "require", "module"], join(paths.state, "program.cache"));
const program: { exports: Partial<typeof Program> } = { exports: {} };
compiled.evaluate(program.exports, createRequire(import.meta.url), program);

void program.exports.main?.({ paths, bundle, code: compiled }, process.argv.slice(2));
