import type { PathLike } from "node:fs";
import { runAutomation } from "../../core/system/programs";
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

export const applications = {
  getApplications: async (path?: PathLike): Promise<unknown> =>
    path ? runAutomation(PRELUDE + ABLE_TO_OPEN, urlOrPath(path)) : runAutomation(PRELUDE + INSTALLED),
  getDefaultApplication: async (path: PathLike): Promise<unknown> => runAutomation(PRELUDE + DEFAULT, urlOrPath(path)),
  getFrontmostApplication: (): Promise<unknown> => runAutomation(PRELUDE + FRONTMOST),
};
