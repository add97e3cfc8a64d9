import fs, { type WriteStream } from "node:fs";
import { isObject } from "../../core/util/json";
import { intercept, interceptNew, type Proceed } from "../intercept";
import { type FileChange, JUDGES, writeTo } from "./file-changes";
import { gate } from "./gate";
import { isIn } from "./places";

type Settle = (error: unknown, ...values: unknown[]) => void;

/** Node carries these out through its other functions, file by file. */
const RECURSIVE = ["cp", "rm", "rmdir"];
const underWay = new Set<FileChange>();

/** Watches the synchronous functions of `node:fs`, those with a callback, and its streams. */
export function watchFiles(): void {
  interceptChanges(fs, "Sync", (change, args, proceed) => {
    gate.permitSync(change);
    try {
      return gate.unwatched(() => proceed(args));
    } catch (error) {
      gate.reportError(change, error);
      throw error;
    }
  });
  interceptChanges(fs, "", (change, args, proceed, method) => {
    const callback = args.at(-1);
    if (typeof callback !== "function") return proceed(args);
    const start = (settle: Settle): unknown => proceed([...args.slice(0, -1), settle]);
    return carryOut(change, method, args, start, (...results) => callback(...results));
  });
  intercept(fs, ["createWriteStream"], (args, proceed) => {
    const stream = proceed(args);
    if (gate.mayHold && stream instanceof fs.WriteStream) holdOpening(stream);
    return stream;
  });
}

export function watchFilePromises(promises: object): void {
  interceptChanges(
    promises,
    "",
    (change, args, proceed, method) =>
      new Promise((resolve, reject) => {
        const start = (settle: Settle): unknown =>
          Promise.resolve(proceed(args)).then((value) => settle(null, value), settle);
        carryOut(change, method, args, start, (error, value) => (error ? reject(error) : resolve(value)));
      }),
  );
}

/** From Node 22 on there is SQLite, which writes without `node:fs`. */
export function watchDatabases(sqlite: object): void {
  interceptNew(sqlite, "DatabaseSync", ([file, options]) => {
    const isReadOnly = (isObject(options) && options.readOnly) || /^file:.*[?&](mode=ro|immutable=1)/.test(`${file}`);
    const change = file === ":memory:" || isReadOnly ? undefined : writeTo(file);
    if (change) gate.permitSync(change);
  });
  intercept(sqlite, ["backup"], (args, proceed) => {
    const change = writeTo(args[1]);
    return change ? gate.carryOut(change, async () => proceed(args)) : proceed(args);
  });
}

function interceptChanges(
  owner: object,
  suffix: string,
  onChange: (change: FileChange, args: unknown[], proceed: Proceed, method: string) => unknown,
): void {
  for (const [methods, judge] of JUDGES) {
    for (const method of methods) {
      intercept(owner, [method + suffix], (args, proceed) => {
        const change = judge(args);
        if (change && ![...underWay].some(({ path }) => isIn(path, change.path)))
          return onChange(change, args, proceed, method);
        return suffix ? gate.unwatched(() => proceed(args)) : proceed(args);
      });
    }
  }
}

function carryOut(
  change: FileChange,
  method: string,
  args: unknown[],
  start: (settle: Settle) => unknown,
  settle: Settle,
): void {
  const signal = args.map((one) => isObject(one) && one.signal).find((one) => one instanceof AbortSignal);
  const finish: Settle = (error, ...values) => {
    underWay.delete(change);
    if (error) gate.reportError(change, error);
    settle(error, ...values);
  };
  const begin = (): void => {
    gate.unwatched(() => start(finish));
    if (RECURSIVE.includes(method)) underWay.add(change);
  };
  // Node itself answers a signal that has aborted, and then writes nothing.
  if (signal?.aborted) return void gate.unwatched(() => start(settle));
  if (!gate.holds(change)) return void gate.pass(change, begin);

  const listening = new AbortController();
  const held = gate.pass(change, (obstacle) => {
    listening.abort();
    try {
      if (signal?.aborted) gate.unwatched(() => start(settle));
      else if (obstacle) process.nextTick(settle, obstacle);
      else begin();
    } catch (error) {
      settle(error);
    }
  });
  signal?.addEventListener("abort", () => held?.drop(new Error("It was aborted.")), { signal: listening.signal });
}

/** A stream that is destroyed while it is held must not go on to open, and so empty, its file. */
function holdOpening(stream: WriteStream): void {
  const change = writeTo(stream.path);
  if (!change) return;
  intercept(stream, ["_construct"], (args, proceed) => {
    const [opened] = args;
    if (typeof opened !== "function") return;
    if (stream.destroyed) return opened();
    const held = gate.pass(change, (obstacle) => (obstacle ? opened(obstacle) : gate.unwatched(() => proceed(args))));
    intercept(stream, ["destroy"], (reasons, destroy) => {
      destroy(reasons);
      held?.drop(new Error("The stream was destroyed before its file was opened."));
      return stream;
    });
  });
}
