import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import ts from "typescript";

const apiFolder = dirname(createRequire(import.meta.url).resolve("@raycast/api/package.json"));
export const TYPE_FILE = join(apiFolder, "types", "index.d.ts");

/** The values of the enums that `@raycast/api` declares, by dotted name. The package ships no code for them. */
export function readRaycastEnums() {
  const enums = {};
  const visit = (node, prefix) => {
    if (ts.isEnumDeclaration(node)) {
      const members = node.members.map(({ name, initializer }) => [name.text, initializer.text]);
      enums[prefix + node.name.text] = Object.fromEntries(members);
    }
    ts.forEachChild(node, (child) =>
      visit(child, ts.isModuleDeclaration(node) ? `${prefix}${node.name.text}.` : prefix),
    );
  };
  visit(ts.createSourceFile(TYPE_FILE, readFileSync(TYPE_FILE, "utf8"), ts.ScriptTarget.Latest), "");
  return enums;
}
