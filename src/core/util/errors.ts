import { inspect } from "node:util";

/** The words of anything that was thrown. `fetch` keeps the useful half in `cause`, so that is included. */
export function messageOf(error: unknown): string {
  if (typeof error === "string") return error;
  if (!(error instanceof Error)) return inspect(error, { breakLength: Infinity });

  const message = String(error.message || error.name);
  const cause = error.cause instanceof Error ? error.cause.message : "";
  return message.includes(cause) ? message : `${message} (${cause})`;
}

/** A system error's code, such as `ENOENT`. */
export function codeOf(error: unknown): unknown {
  return error instanceof Object && "code" in error ? error.code : undefined;
}
