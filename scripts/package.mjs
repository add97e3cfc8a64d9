// Writes dist/raybridge-<version>.zip: a folder for Raycast's Import Extension, so that a user needs no clone and no Node.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { zipSync } from "fflate";
import { buildRayBridge, builtFolder, ROOT } from "./lib/ray.mjs";

const { name, version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
const archive = join(ROOT, "dist", `${name}-${version}.zip`);
const built = builtFolder("package");

await buildRayBridge({ environment: "dist", name: "package" });

// Source maps would more than double its size.
const files = readdirSync(built, { recursive: true, withFileTypes: true })
  .filter((entry) => entry.isFile() && !entry.name.endsWith(".map") && !entry.name.startsWith("."))
  .map((entry) => join(entry.parentPath, entry.name));
const folder = Object.fromEntries(files.map((file) => [relative(built, file), readFileSync(file)]));

mkdirSync(dirname(archive), { recursive: true });
writeFileSync(archive, zipSync({ [name]: { ...folder, LICENSE: readFileSync(join(ROOT, "LICENSE")) } }));
console.log(
  `Wrote ${relative(ROOT, archive)}. Unzip it where it can stay, and choose the folder in Raycast's Import Extension.`,
);
