import { randomUUID } from "node:crypto";
import { existsSync, symlinkSync, unlinkSync } from "node:fs";
import { join } from "node:path";
import { DENIED, isKeychainDenied } from "../../../core/credentials/keychain";
import { RaycastDatabase } from "../../../core/credentials/raycast-database";
import { canReadDatabase } from "../../../core/settings/raycast-app";
import { askStatus } from "../../../core/supervisor/control";
import { MAX_HANDOVERS } from "../../../core/supervisor/origin";
import { writeAtomically } from "../../../core/system/files";
import { runAutomation, runProgram } from "../../../core/system/programs";
import { codeOf } from "../../../core/util/errors";
import { LIMITS } from "../../../core/util/limits";
import { PRODUCT } from "../../../core/util/product";
import { count } from "../../../core/util/text";
import { keepingClipboard } from "./pasteboard";
import { PROBE, SCRATCH } from "./probe";
import { Doubt, expectThat, type Step } from "./step";

const COPIED = "RayBridge check: déjà vu";

/** Steps in which a tool of the trial server uses macOS. */
export const THROUGH_TOOLS: Step[] = [
  {
    subject: "Clipboard",
    fix: "Copy some plain text, and check again.",
    async run(trial) {
      const read = await keepingClipboard(() => trial.call("copy", COPIED));
      expectThat(read === COPIED, "Text with accents did not come back as it was copied.");
      return "text with accents is copied and read back, and the clipboard is as it was";
    },
  },
  {
    subject: "Trash",
    async run(trial, { paths }) {
      const name = `${PROBE}-${randomUUID()}.txt`;
      const trashed = join(paths.home, ".Trash", name);
      writeAtomically(join(trial.paths.home, name), "", SCRATCH);
      await trial.call("trash", join(trial.paths.home, name));
      try {
        unlinkSync(trashed);
      } catch (error) {
        throw new Doubt(`a file was trashed, but ${name} could not be taken out of the Trash (${codeOf(error)})`);
      }
      try {
        // A link is trashed by making it anew in there.
        symlinkSync(name, trashed);
        unlinkSync(trashed);
      } catch (error) {
        throw new Doubt(`files can be trashed, but symbolic links cannot (${codeOf(error)})`);
      }
      return "files and links can be trashed";
    },
  },
  {
    subject: "Applications",
    async run(trial) {
      const found = Number(await trial.call("applications"));
      expectThat(found > 0, "No application was found.");
      await trial.call("opener", "https://example.com");
      const opener = await trial.call("opener", "raycast://extensions");
      expectThat(/raycast/i.test(opener), `Raycast's links open in ${opener}.`);
      return `${count(found, "app")} found; web links have a browser, and Raycast's links lead to Raycast`;
    },
  },
];

/** Steps that need no trial server. */
export const DIRECT: Step[] = [
  {
    subject: "Finder",
    fix: "Allow it in System Settings, under Privacy & Security, Automation.",
    async run() {
      const signal = AbortSignal.timeout(LIMITS.confirmationMs);
      await runAutomation('return Application("Finder").selection().length;', null, { signal });
      return "its selection can be read";
    },
  },
  {
    subject: "Database",
    async run(trial, { paths, bundle }) {
      if (!canReadDatabase(paths)) return "Raycast's database is not in use, so the Keychain is never asked";
      if (isKeychainDenied(paths)) throw new Doubt(`not checked. ${DENIED}`);
      // With the trial's state, a "Deny" now is not held against later calls.
      const database = new RaycastDatabase({ ...paths, state: trial.paths.state }, bundle.databaseWorker);
      const { problem } = await database.lookUp(PROBE).finally(() => database.close());
      if (problem) throw new Error(problem);
      return "the Keychain gave the key, and Raycast 1's database opens";
    },
  },
  {
    subject: "Launcher",
    fix: "Open the RayBridge menu once.",
    async run(_trial, { paths }) {
      if (!existsSync(paths.launcher)) throw new Doubt(`${paths.launcher} has not been written yet`);
      const version = (await runProgram(paths.launcher, ["--version"])).trim();
      if (version !== PRODUCT.version) throw new Doubt(`it runs RayBridge ${version}, and this is ${PRODUCT.version}`);
      return "clients that start RayBridge themselves can do so";
    },
  },
  {
    subject: "Supervision",
    fix: "Choose Restart Server in the RayBridge menu, and check again.",
    async run(_trial, { paths }) {
      const host = (await askStatus(paths))?.origin?.host;
      if (!host) throw new Doubt("not checked, since Raycast has not started the server");
      if (host.handovers >= MAX_HANDOVERS)
        throw new Doubt("Raycast's process keeps changing, and is no longer followed");
      return "the server follows the Raycast process that started it";
    },
  },
];
