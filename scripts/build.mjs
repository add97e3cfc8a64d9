// Bundles the bridge into assets/bridge/, where it runs with no node_modules and no native add-on.
import { chmodSync, copyFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { leanSdk } from "./lean-sdk.mjs";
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
  // One file each, so that an update cannot pull part of the program from under a running server.
  build({ ...CJS, entryPoints: { program: "src/cli/main.ts" }, plugins: [leanSdk] }),
  build({ ...CJS, entryPoints: { worker: "src/worker/boot.ts", "worker-program": "src/worker/main.ts" } }),
  build({ ...CJS, entryPoints: ["src/worker/practice-tool.ts"] }),
  // CommonJS inside, since importing one of Node's modules loads all that it could lead to.
  build({
    ...ESM,
    format: "iife",
    entryPoints: { raybridge: "src/cli/bin.ts" },
    define: { ...ESM.define, "import.meta.url": "__url" },
    banner: { js: `#!/usr/bin/env node\n${REQUIRE} const __url = import.meta.url;` },
  }),
  build({
    ...ESM,
    entryPoints: { "database-worker": "src/core/credentials/database-worker.ts" },
    banner: { js: REQUIRE },
  }),
]);
copyFileSync(fileURLToPath(import.meta.resolve("@evolu/sqlite-wasm/sqlite3.wasm")), join(outdir, "sqlite3.wasm"));
// A server of the first release that outlives an update starts this file, and is told to restart.
writeFileSync(join(outdir, "worker.mjs"), 'import "./worker.cjs";\n');
chmodSync(join(outdir, "raybridge.mjs"), 0o755);
