// Bundles the bridge into assets/bridge/, where it runs with no node_modules and no native add-on.
import { chmodSync, copyFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { packedModules } from "./packed-modules.mjs";
import { readRaycastEnums } from "./raycast-enums.mjs";

const root = join(import.meta.dirname, "..");
const outdir = join(root, "assets", "bridge");

const COMMON = {
  absWorkingDir: root,
  outdir,
  bundle: true,
  minify: true,
  platform: "node",
  target: "node20.19",
  mainFields: ["module", "main"],
  logLevel: "warning",
  define: {
    "process.env.NODE_ENV": '"production"',
    RAYCAST_ENUMS: JSON.stringify(readRaycastEnums()),
  },
};
const ESM = { ...COMMON, format: "esm", outExtension: { ".js": ".mjs" } };
const CJS = { ...COMMON, outExtension: { ".js": ".cjs" }, supported: { "dynamic-import": false } };
const REQUIRE =
  'import { createRequire as __requireFrom } from "node:module"; const require = __requireFrom(import.meta.url);';

rmSync(outdir, { recursive: true, force: true });
await Promise.all([
  // One file, so that an update cannot pull part of the program from under a running server.
  build({ ...CJS, entryPoints: { program: "src/cli/main.ts" }, plugins: [packedModules(CJS)] }),
  build({ ...ESM, entryPoints: { raybridge: "src/cli/bin.ts" }, banner: { js: `#!/usr/bin/env node\n${REQUIRE}` } }),
  // Split, so that only a view loads the renderer.
  build({
    ...ESM,
    entryPoints: { worker: "src/worker/main.ts" },
    splitting: true,
    chunkNames: "worker-[name]-[hash]",
    banner: { js: REQUIRE },
  }),
  build({
    ...ESM,
    entryPoints: { "database-worker": "src/core/credentials/database-worker.ts" },
    banner: { js: REQUIRE },
  }),
]);
copyFileSync(fileURLToPath(import.meta.resolve("@evolu/sqlite-wasm/sqlite3.wasm")), join(outdir, "sqlite3.wasm"));
chmodSync(join(outdir, "raybridge.mjs"), 0o755);
