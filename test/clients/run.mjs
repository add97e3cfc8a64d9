// Installs the real clients into a scratch folder, then runs their tests with no network but loopback.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { ROOT } from "../../scripts/lib/ray.mjs";
import { FOLDER, isInstalled, VERSIONS } from "./installed.mjs";

if (!isInstalled()) {
  // Claude Code's script puts its program in place.
  const manifest = { private: true, dependencies: VERSIONS, allowScripts: { "@anthropic-ai/claude-code": true } };
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(join(FOLDER, "package.json"), JSON.stringify(manifest));
  await execa("npm", ["install", "--prefix", FOLDER, "--no-audit", "--no-fund"], { cwd: FOLDER, stdio: "inherit" });
}

const OFFLINE = {
  linux: ["unshare", "--map-root-user", "--net", "sh", "-c", 'ip link set lo up && exec "$@"', "sh"],
  darwin: [
    "sandbox-exec",
    "-p",
    '(version 1) (allow default) (deny network-outbound (remote ip)) (allow network-outbound (remote ip "localhost:*"))',
  ],
};
const vitest = ["vitest", "run", "--config", join(import.meta.dirname, "vitest.config.mjs"), ...process.argv.slice(2)];
const [program, ...args] = [...OFFLINE[process.platform], ...vitest];
const { exitCode, code } = await execa(program, args, {
  cwd: ROOT,
  preferLocal: true,
  stdio: "inherit",
  reject: false,
});
if (code) console.error(`These tests need "${program}" to keep the clients off the network (${code}).`);
process.exitCode = exitCode ?? 1;
