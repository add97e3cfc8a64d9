import { within } from "../util/promises";

/** A reader that has stopped reading must not keep the process for ever. */
const FLUSH_MS = 10_000;

/** Resolves with the name of the first signal that asks this process to end. */
export function signalled(): Promise<string> {
  return new Promise((resolve) => ["SIGTERM", "SIGINT", "SIGHUP"].forEach((signal) => process.on(signal, resolve)));
}

/** Ends the process once its output is written. */
export async function exit(code: number, haveWorkersEnded = true): Promise<never> {
  // Replies that were just resolved are still on their way to the stream.
  await new Promise(setImmediate);
  const flushed = Promise.all(
    [process.stdout, process.stderr].map((stream) => new Promise((done) => stream.write("", done))),
  );
  await within(FLUSH_MS, flushed);
  // `process.exit` waits for all threads, and one inside a call to the system may never return.
  if (!haveWorkersEnded) process.kill(process.pid, "SIGKILL");
  process.exit(code);
}
