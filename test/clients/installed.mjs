import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { execa } from "execa";
import { ROOT } from "../../scripts/lib/ray.mjs";

/** docs/clients.md names these. */
export const VERSIONS = {
  "@anthropic-ai/claude-code": "2.1.354",
  "@openai/codex": "0.177.3",
  "@google/gemini-cli": "0.72.0",
};

export const FOLDER = join(ROOT, ".cache", "clients");

export function isInstalled() {
  return Object.entries(VERSIONS).every(([name, version]) => {
    const manifest = join(FOLDER, "node_modules", name, "package.json");
    return existsSync(manifest) && JSON.parse(readFileSync(manifest, "utf8")).version === version;
  });
}

/** Runs `claude`, `codex` or `gemini` from the scratch folder, with nothing of the user's in its environment. */
export function runClient(home, name, args, env = {}, { stdin = "ignore" } = {}) {
  const PATH = [home.env.PATH, dirname(process.execPath), "/usr/bin", "/bin"].join(":");
  mkdirSync(home.path("project"), { recursive: true });
  const child = execa(join(FOLDER, "node_modules", ".bin", name), args, {
    cwd: home.path("project"),
    env: { HOME: home.folder, PATH, ...env },
    extendEnv: false,
    stdin,
    all: true,
    reject: false,
  });
  home.onRemove(() => child.kill());
  return child;
}
