import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { isObject } from "../util/json";
import { isBundleId } from "../util/names";
import { runProgram } from "./programs";

export interface Application {
  name: string;
  /** Empty if the app is in none of the usual folders. `open` may still find it by its name or bundle id. */
  path: string;
  bundleId?: string;
}

const SYSTEM_FOLDERS = ["/Applications", "/System/Applications", "/System/Library/CoreServices"];

/** Completes an app that is given by its path, bundle id or name, or by an object with some of those. */
export async function findApplication(home: string, given: unknown): Promise<Application> {
  const texts = (isObject(given) ? [given.path, given.bundleId, given.name] : [given])
    .filter((text) => typeof text === "string")
    .map((text) => text.trim().replace(/\/$/, ""))
    .filter(Boolean);
  for (const text of texts) {
    const path = await locate(home, text);
    if (path) return { name: basename(path, ".app"), path, bundleId: await bundleIdOf(path) };
  }
  const [text = ""] = texts;
  const known = isObject(given) ? given : {};
  if (text.startsWith("/")) return { name: basename(text, ".app"), path: text, ...known };
  return { name: text, path: "", ...(isBundleId(text) && { bundleId: text }), ...known };
}

async function locate(home: string, text: string): Promise<string | undefined> {
  if (text.startsWith("/")) return [text, `${text}.app`].find(existsSync);
  const installed = [join(home, "Applications"), ...SYSTEM_FOLDERS].flatMap((folder) => appsIn(folder, 1));
  const wanted = text.toLowerCase();
  const named = installed.find((path) => basename(path, ".app").toLowerCase() === wanted.replace(/\.app$/, ""));
  if (named || !text.includes(".")) return named;
  // Both forms of a property list hold the id as plain bytes, so few have to be parsed.
  for (const path of installed.filter((app) => infoOf(app).toLowerCase().includes(wanted))) {
    if ((await bundleIdOf(path))?.toLowerCase() === wanted) return path;
  }
  return undefined;
}

async function bundleIdOf(app: string): Promise<string | undefined> {
  const info = infoOf(app);
  if (!info.startsWith("bplist")) return /<key>CFBundleIdentifier<\/key>\s*<string>([^<]+)</.exec(info)?.[1];
  const args = ["-extract", "CFBundleIdentifier", "raw", "-o", "-", infoFile(app)];
  return (await runProgram("plutil", args).catch(() => undefined))?.trim();
}

function appsIn(folder: string, depth: number): string[] {
  return unlessUnreadable(() => readdirSync(folder), []).flatMap((name) => {
    if (name.endsWith(".app")) return [join(folder, name)];
    return depth > 0 ? appsIn(join(folder, name), depth - 1) : [];
  });
}

function infoOf(app: string): string {
  return unlessUnreadable(() => readFileSync(infoFile(app), "latin1"), "");
}

function infoFile(app: string): string {
  return join(app, "Contents", "Info.plist");
}

function unlessUnreadable<T>(read: () => T, otherwise: T): T {
  try {
    return read();
  } catch {
    return otherwise;
  }
}
