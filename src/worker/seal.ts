import childProcess, { ChildProcess } from "node:child_process";
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { resolve, sep } from "node:path";
import workerThreads from "node:worker_threads";
import type { Job } from "../core/messages/job";
import { BLOCKED } from "../core/messages/oauth";
import { isObject } from "../core/util/json";
import { intercept } from "./intercept";
import { screenRequests } from "./seal/requests";
import { stepOf } from "./seal/steps";
import type { Link } from "./shim/run";

const withSync = (names: string): string[] => names.split(" ").flatMap((name) => [name, `${name}Sync`]);
const CHANGE_ONE = withSync("appendFile chmod chown lchown lutimes mkdtemp rm rmdir truncate unlink utimes writeFile");
const CHANGE_TWO = withSync("copyFile cp link rename symlink");

/**
 * Makes a run fit for signing in and nothing else, for as long as its worker lives. It starts no program, changes no
 * file outside its data folder, which is a draft, and sends no request but the steps of OAuth itself.
 */
export function seal({ seal, extension }: Job, link: Link): Link {
  let code: string | undefined;
  let hasExchanged = false;
  const block = (what: string): never => {
    link.notify({ kind: "effect", text: BLOCKED + what });
    // The sign-in is over, and the extension might answer an error by undoing it.
    if (hasExchanged) process.exit();
    throw new Error(`While signing in, an extension may not ${what}.`);
  };

  screenRequests(block, (request) => {
    const step = stepOf(request, code);
    hasExchanged ||= step === "exchange";
    return step !== undefined && (step !== "registration" || seal === "sign-in");
  });
  sealPrograms(block);
  sealFiles(block, extension);
  sealDatabases(block);

  return {
    ...link,
    request(method, ...args) {
      const reply = link.request(method, ...args);
      if (method === "authorize") reply.then((given) => (code = String(given))).catch(() => {});
      return reply;
    },
  };
}

function sealPrograms(block: (what: string) => never): void {
  const start = (): never => block("start a program");
  Object.assign(workerThreads, { Worker: new Proxy(workerThreads.Worker, { construct: start }) });
  intercept(ChildProcess.prototype, ["spawn"], start);
  intercept(childProcess, ["spawnSync", "execSync", "execFileSync"], start);
  intercept(process, ["dlopen"], start);
  intercept(process, ["kill"], () => block("signal a program"));
}

function sealFiles(block: (what: string) => never, { dataFolder, supportPath }: Job["extension"]): void {
  const isIn = (folder: string, path: unknown): boolean => (resolve(String(path)) + sep).startsWith(folder + sep);
  // A descriptor was checked when it was opened.
  const isDraft = (path: unknown): boolean => typeof path === "number" || isIn(dataFolder, path);
  const rules: [methods: string[], allows: (args: unknown[]) => boolean][] = [
    [[...CHANGE_ONE, "createWriteStream"], ([path]) => isDraft(path)],
    [CHANGE_TWO, ([from, to]) => isDraft(from) && isDraft(to)],
    [withSync("mkdir"), ([path]) => isDraft(path) || isIn(supportPath, path) || isIn(String(path), supportPath)],
    [withSync("open"), ([path, flags]) => isDraft(path) || opensToRead(flags)],
  ];
  for (const files of [fs, fs.promises]) {
    for (const [methods, allows] of rules)
      intercept(files, methods, (args, proceed) => (allows(args) ? proceed(args) : block("change a file")));
  }
}

/** From Node 22 on there is SQLite, which writes without `node:fs`. */
function sealDatabases(block: (what: string) => never): void {
  const sqlite: unknown = process.getBuiltinModule("node:sqlite");
  if (!isObject(sqlite) || typeof sqlite.DatabaseSync !== "function") return;
  sqlite.DatabaseSync = new Proxy(sqlite.DatabaseSync, {
    construct: (open, args, kind) =>
      args[0] === ":memory:" || args[1]?.readOnly ? Reflect.construct(open, args, kind) : block("change a database"),
  });
  syncBuiltinESMExports();
}

function opensToRead(flags: unknown): boolean {
  return typeof flags === "string" ? flags === "r" : typeof flags !== "number" || flags === fs.constants.O_RDONLY;
}
