import { Stream } from "node:stream";
import type { Wiring } from "../../core/messages/program";
import { isObject } from "../../core/util/json";
import { Pipe } from "./pipe";

/** The `stdio` option, with an entry for each file descriptor. */
export function listStdio(stdio: unknown): unknown[] {
  const given: unknown[] = Array.isArray(stdio) ? stdio : [stdio, stdio, stdio];
  return Array.from({ length: Math.max(3, given.length) }, (_, fd) => given[fd] ?? (fd < 3 ? "pipe" : "ignore"));
}

/** The process's own input and output are never passed on: they carry MCP messages and the log. */
export function wiringOf(given: unknown, index: number): Wiring {
  if (given === "pipe" || given === "ignore" || given === "ipc") return given;
  if (given === "overlapped") return "pipe";
  if (given === "inherit" || given === process.stdout || given === process.stderr) return "ignore";
  if (given instanceof Stream && given === process.stdin) return "ignore";

  if (given instanceof Pipe && index > 0) return given.share();

  const fd = isObject(given) ? given.fd : given;
  if (typeof fd === "number") return fd > 2 ? fd : "ignore";
  if (given instanceof Stream) return "pipe";
  throw Object.assign(new TypeError(`The argument 'stdio' is invalid. Received ${String(given)}`), {
    code: "ERR_INVALID_ARG_VALUE",
  });
}
