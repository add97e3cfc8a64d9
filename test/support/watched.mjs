import { join } from "node:path";
import { ROOT } from "../../scripts/lib/ray.mjs";
import { Thread } from "../../src/server/pool/thread";

export const YES = { isAllowed: true };
export const NO = { isAllowed: false, reason: "The user declined." };

/**
 * Gives the way to run functions as tools, one after the other, in a real worker. With `answer`, changes are held until
 * it has given their verdict. A tool may be a function, or the file of a bundle.
 */
export function watchedWorker(home) {
  let thread;
  let count = 0;
  home.onRemove(() => thread?.end());

  return async function run(tool, input = {}, answer = undefined) {
    await until(() => thread?.state !== "busy");
    if (thread?.state !== "idle")
      thread = inHome(home, () => new Thread(join(ROOT, "assets/bridge/worker.cjs"), () => {}));
    const name = `tool${count++}`;
    if (typeof tool === "function") home.invent("a", { [name]: tool });
    const folders = {
      folder: home.extension("a"),
      supportPath: home.path("Library", "support"),
      dataFolder: home.path("data"),
    };
    const file = typeof tool === "function" ? home.extension("a", "tools", `${name}.js`) : tool;
    const job = {
      extension: { name: "a", owner: "", ...folders },
      entry: { name, title: name, mode: "tool", file, arguments: [] },
      input,
      preferences: { declared: [], values: {} },
      raycastVersion: "",
      isSignIn: false,
    };
    const seen = { asked: [], effects: [], failures: [] };
    const watcher = {
      holdsChanges: answer !== undefined,
      mayChange: async (effect, hold) => (seen.asked.push(effect), answer ? answer(effect, hold) : NO),
      onEffect: (effect) => seen.effects.push(effect),
      onFailure: (effect, failure) => seen.failures.push([effect, failure]),
    };
    const { text, isError } = await thread.run(job, { host: {}, watcher, notify() {}, conceal() {} });
    return { ...seen, ...(isError ? { error: text } : { value: text.match(/^[[{]/) ? JSON.parse(text) : text }) };
  };
}

/** A verdict that never comes. `dropped` resolves when the worker has given the change up. */
export function silence() {
  let onDrop;
  const dropped = new Promise((resolve) => (onDrop = resolve));
  const answer = (_effect, signal) =>
    new Promise((resolve) => signal.addEventListener("abort", () => (onDrop(true), resolve(YES))));
  return { answer, dropped };
}

async function until(isSo) {
  while (!isSo()) await new Promise((resolve) => setTimeout(resolve, 5));
}

/** A thread gets a copy of the environment, but its `homedir` is the process's. */
function inHome(home, start) {
  const { HOME, PATH } = process.env;
  Object.assign(process.env, home.env);
  home.onRemove(() => void Object.assign(process.env, { HOME }));
  const thread = start();
  Object.assign(process.env, { PATH });
  return thread;
}
