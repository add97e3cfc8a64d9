import { join } from "node:path";
import type { Paths } from "../../../core/settings/paths";
import { writeAtomically } from "../../../core/system/files";

export const PROBE = "raybridge-check";
/** How the trial's files are written. */
export const SCRATCH = { durable: false };

/** The body of each tool, with `api`, `programs` and `input` in scope. */
const TOOLS = {
  echo: "return input.text;",
  copy: "await api.Clipboard.copy(input.text); return api.Clipboard.readText();",
  trash: "await api.trash(input.text);",
  applications: "return (await api.getApplications()).length;",
  opener: "return (await api.getDefaultApplication(input.text)).bundleId;",
  start: "programs.exec(input.text);",
  wait: "programs.execSync(input.text);",
};

export type ProbeTool = keyof typeof TOOLS;

/** Installs an extension, in built form, whose tools try the API as others would. They act in the user's `home`. */
export function installProbe({ extensionRoots: [root = ""] }: Paths, home: string): void {
  const input = { type: "object", properties: { text: { type: "string" } } };
  const tools = Object.entries(TOOLS).map(([name, body]) => {
    const code = `const api = require("@raycast/api"), programs = require("node:child_process");
exports.default = async (input) => { process.env.HOME = ${JSON.stringify(home)}; ${body} };`;
    writeAtomically(join(root, PROBE, "tools", `${name}.js`), code, SCRATCH);
    return { name, description: name, input };
  });
  writeAtomically(
    join(root, PROBE, "package.json"),
    JSON.stringify({ name: PROBE, title: "Check This Mac", tools }),
    SCRATCH,
  );
}
