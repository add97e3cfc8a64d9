import childProcess, { ChildProcess } from "node:child_process";
import dgram from "node:dgram";
import fs from "node:fs";
import { Socket } from "node:net";
import type { Link } from "./shim/run";
import { intercept } from "./intercept";

const FILE_CHANGERS = "appendFile chmod chown copyFile cp link rename rm rmdir symlink truncate unlink writeFile"
  .split(" ")
  .flatMap((name) => [name, `${name}Sync`]);

/**
 * Makes a run fit for signing in and nothing else. Until the user has consented it cannot reach the network, start
 * a program or change a file. From then on it may exchange the code, and it ends in the act of storing the tokens.
 */
export function seal(link: Link): Link {
  let hasConsent = false;
  const guard = (args: unknown[], proceed: (args: unknown[]) => unknown): unknown => {
    if (!hasConsent) throw new Error("While signing in, an extension may do nothing before it asks for authorization.");
    return proceed(args);
  };

  intercept(Socket.prototype, ["connect"], guard);
  intercept(dgram.Socket.prototype, ["send"], guard);
  intercept(ChildProcess.prototype, ["spawn"], guard);
  intercept(childProcess, ["spawnSync", "execSync", "execFileSync"], guard);
  for (const files of [fs, fs.promises]) {
    intercept(files, [...FILE_CHANGERS, "createWriteStream"], guard);
    intercept(files, ["open", "openSync"], (args, proceed) =>
      opensToRead(args[1]) ? proceed(args) : guard(args, proceed),
    );
  }

  return {
    ...link,
    request(method, ...args) {
      const reply = link.request(method, ...args);
      // Not awaited: the extension may not wait either, and would go on to its action.
      if (method === "setTokens" && hasConsent) process.exit();
      if (method === "authorize") reply.then(() => (hasConsent = true)).catch(() => {});
      return reply;
    },
  };
}

function opensToRead(flags: unknown): boolean {
  return typeof flags === "string" ? flags === "r" : typeof flags !== "number" || flags === fs.constants.O_RDONLY;
}
