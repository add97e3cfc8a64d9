import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";

export const ROOT = join(import.meta.dirname, "..", "..");
export const EXAMPLES = readdirSync(join(ROOT, "examples")).filter((name) => !name.startsWith("."));

const CACHE = join(ROOT, ".cache");
const RAY = join(ROOT, "node_modules", "@raycast", "api", "bin", "run.js");

/** Where `ray build` has put an example, or RayBridge itself. */
export function builtFolder(name) {
  return join(CACHE, "built", name);
}

/** Compiles the examples whose source has changed. */
export async function buildExamples(onBuild = () => {}) {
  await Promise.all(
    EXAMPLES.map(async (name) => {
      const source = join(ROOT, "examples", name);
      const marker = join(builtFolder(name), `.source-${fingerprint(source)}`);
      if (existsSync(marker)) return;
      onBuild(name);
      await rayBuild(source, name);
      mkdirSync(marker);
    }),
  );
}

export async function buildRayBridge({ environment = "dev", name = "raybridge" } = {}) {
  await execa(process.execPath, [join(ROOT, "scripts", "build.mjs")]);
  await rayBuild(ROOT, name, environment);
}

async function rayBuild(source, name, environment = "dev") {
  const output = `${builtFolder(name)}-${process.pid}`;
  // With a home of its own, the compiler leaves the user's Raycast alone.
  await execa(process.execPath, [RAY, "build", "--environment", environment, "--output", output], {
    cwd: source,
    env: { HOME: join(CACHE, "home"), NODE_ENV: undefined },
  });
  rmSync(builtFolder(name), { recursive: true, force: true });
  renameSync(output, builtFolder(name));
}

function fingerprint(folder) {
  const files = readdirSync(join(folder, "src"), { recursive: true }).filter((file) => /\.tsx?$/.test(file));
  const inputs = [
    join(ROOT, "package-lock.json"),
    join(folder, "package.json"),
    ...files.map((file) => join(folder, "src", file)),
  ];
  return inputs.reduce((hash, file) => hash.update(readFileSync(file)), createHash("sha256")).digest("hex");
}
