import type { PathLike } from "node:fs";
import { runAutomation } from "../../core/system/programs";
import type { JsonObject } from "../../core/util/json";
import { urlOrPath } from "./files";

const PRELUDE = `
  const workspace = $.NSWorkspace.sharedWorkspace;
  const urlOf = (target) => (target[0] === "/" ? $.NSURL.fileURLWithPath(target) : $.NSURL.URLWithString(target));
  const describe = (url) => ({
    name: url.URLByDeletingPathExtension.lastPathComponent.js,
    localizedName: $.NSFileManager.defaultManager.displayNameAtPath(url.path).js.replace(/\\.app$/, ""),
    path: url.path.js,
    bundleId: ObjC.unwrap($.NSBundle.bundleWithURL(url).bundleIdentifier),
  });`;

const INSTALLED = `
  const within = (folder, depth) =>
    (ObjC.deepUnwrap($.NSFileManager.defaultManager.contentsOfDirectoryAtPathError(folder, null)) || []).flatMap(
      (name) => (name.endsWith(".app") ? [folder + "/" + name] : depth ? within(folder + "/" + name, depth - 1) : []),
    );
  return ["/Applications", "/System/Applications", $.NSHomeDirectory().js + "/Applications"]
    .flatMap((folder) => within(folder, 1))
    .concat("/System/Library/CoreServices/Finder.app")
    .map((path) => describe(urlOf(path)));`;
const ABLE_TO_OPEN = "return workspace.URLsForApplicationsToOpenURL(urlOf(input)).js.map(describe);";
const DEFAULT = `
  const url = workspace.URLForApplicationToOpenURL(urlOf(input));
  if (url.isNil()) throw new Error("No application opens " + input);
  return describe(url);`;
const FRONTMOST = "return describe(workspace.frontmostApplication.bundleURL);";

/** How long an answer is good for. Extensions ask once for each row of a list, and each look-up starts a program. */
const SHARED_MS = { installed: 5000, frontmost: 1000 };

export function createApplications(): JsonObject {
  const answers = new Map<string, { answer: Promise<unknown>; until: number }>();
  const share = async (ms: number, script: string, target?: PathLike): Promise<unknown> => {
    const input = target ? urlOrPath(target) : undefined;
    const key = script + input;
    let shared = answers.get(key);
    if (!shared || shared.until < Date.now()) {
      const fresh = { answer: runAutomation(PRELUDE + script, input), until: Infinity };
      const startClock = (): unknown => (fresh.until = Date.now() + ms);
      fresh.answer.then(startClock, startClock);
      answers.set(key, (shared = fresh));
    }
    // Callers sort and change what they get.
    return structuredClone(await shared.answer);
  };
  return {
    getApplications: (path?: PathLike) => share(SHARED_MS.installed, path ? ABLE_TO_OPEN : INSTALLED, path),
    getDefaultApplication: (path: PathLike) => share(SHARED_MS.installed, DEFAULT, path),
    getFrontmostApplication: () => share(SHARED_MS.frontmost, FRONTMOST),
  };
}

/** Always afresh. */
export function lookUpFrontmost(): Promise<unknown> {
  return runAutomation(PRELUDE + FRONTMOST);
}
