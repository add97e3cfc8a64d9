import type { SpawnSyncOptions } from "node:child_process";
import { fileURLToPath } from "node:url";
import type { Launch } from "../../core/messages/program";
import { MIB } from "../../core/util/limits";
import { gate } from "../effects/gate";
import { Line, signalNumber, systemError } from "./line";
import { PIPE_BYTES } from "./pipe";
import { listStdio, wiringOf } from "./wiring";

type Options = SpawnSyncOptions & { detached?: boolean };
type Output = Buffer | string | null;

interface Ending {
  status: number | null;
  signal: string | null;
  error?: Error;
}

interface Result extends Ending {
  pid: number;
  output: Output[] | null;
  stdout?: Output;
  stderr?: Output;
}

/** Node's `spawnSync`, for a program that the bridge runs. */
export function spawnSync(file: string, second?: unknown[] | Options, third?: Options): Result {
  const [args, options] = argumentsOf(second, third);
  const launch = launchOf(file, args, options);
  const { stdio } = launch.options;
  const encoding = options.encoding === "buffer" ? undefined : (options.encoding ?? undefined);
  const input = bytesOf(options.input, encoding);
  if (input) stdio[0] = "pipe";
  const killSignal = signalNumber(options.killSignal ?? undefined);

  const line = new Line(launch);
  if (input) line.noteInput(input);
  gate.permitSync(line.effect);
  const thrown = line.start();
  // Of what `spawn` throws, only the system's errors are given back here.
  if (thrown && !("syscall" in thrown)) throw thrown;
  const describe = (cause: NodeJS.ErrnoException): Error => {
    const syscall = `spawnSync ${launch.file}`;
    const { code, errno } = cause;
    const fields = { errno, code, syscall, path: launch.file, spawnargs: launch.args };
    return Object.assign(new Error(`${syscall} ${code}`), fields);
  };
  if (line.error) {
    line.reportEnd(null, null);
    return { error: describe(line.error), status: null, signal: null, output: null, pid: 0 };
  }

  if (input) line.send({ type: "data", fd: 0, chunk: input });
  line.send({ type: "end", fd: 0 });
  const chunks = stdio.map((wiring, fd): Uint8Array[] | null => (wiring === "pipe" && fd > 0 ? [] : null));
  const { error, ...ending } = collect(line, chunks, options, killSignal, input?.length);
  line.close();
  line.reportEnd(ending.status, ending.signal);

  const output = chunks.map(
    (list) => list && (encoding ? Buffer.concat(list).toString(encoding) : Buffer.concat(list)),
  );
  const [, stdout, stderr] = output;
  return { ...(error && { error: describe(error) }), ...ending, output, pid: line.pid ?? 0, stdout, stderr };
}

export function execFileSync(file: string, second?: unknown[] | Options, third?: Options): Output | undefined {
  const [args, options] = argumentsOf(second, third);
  const result = spawnSync(file, args, options);
  if (!result.error && result.status === 0) return result.stdout;

  const command = [options.argv0 || file, ...args].join(" ");
  const complaint = result.stderr?.length ? `\n${result.stderr}` : "";
  const { error = new Error(`Command failed: ${command}${complaint}`), ...rest } = result;
  throw Object.assign(error, rest);
}

export function execSync(command: string, options?: Options): Output | undefined {
  return execFileSync(command, [], { ...options, shell: options?.shell || true });
}

/** Waits for the exit and for the end of all output, and stops a program that goes over its limits. */
function collect(
  line: Line,
  chunks: (Uint8Array[] | null)[],
  options: Options,
  killSignal: number,
  inputBytes = 0,
): Ending {
  const open = new Set(chunks.flatMap((list, fd) => (list ? fd : [])));
  let deadline = options.timeout ? performance.now() + options.timeout : Infinity;
  let room = "maxBuffer" in options ? options.maxBuffer || Infinity : MIB;
  let isInputStuck = inputBytes > PIPE_BYTES;
  let ending: Ending | undefined;
  let error: Error | undefined;
  const stop = (code: "ETIMEDOUT" | "ENOBUFS"): void => {
    error ??= systemError(code, "spawnSync");
    deadline = Infinity;
    line.send({ type: "kill", signal: killSignal });
    open.forEach((fd) => line.send({ type: "close", fd }));
    open.clear();
  };

  while (!ending || open.size > 0) {
    const message = line.wait(deadline);
    if (!message) stop("ETIMEDOUT");
    else if (message.type === "exit") ending = { status: message.code, signal: message.signal };
    else if (message.type === "more") isInputStuck = false;
    else if (message.type === "end") open.delete(message.fd);
    else if (message.type === "data" && open.has(message.fd)) {
      chunks[message.fd]?.push(message.chunk);
      room -= message.chunk.length;
      if (room < 0) stop("ENOBUFS");
      else line.send({ type: "more", fd: message.fd });
    }
  }
  return { ...ending, error: error ?? (isInputStuck ? systemError("EPIPE", "spawnSync") : undefined) };
}

function argumentsOf(second?: unknown[] | Options, third?: Options): [string[], Options] {
  return Array.isArray(second) ? [second.map(String), third ?? {}] : [[], second ?? third ?? {}];
}

function launchOf(file: string, args: string[], options: Options): Launch {
  const { shell, argv0, uid, gid } = options;
  const cwd = options.cwd instanceof URL ? fileURLToPath(options.cwd) : options.cwd;
  const variables = Object.entries(options.env ?? process.env).filter(([, value]) => value !== undefined);
  const env = Object.fromEntries(variables.map(([name, value]) => [name, String(value)]));
  return {
    file: shell ? (shell === true ? "/bin/sh" : shell) : file,
    args: shell ? ["-c", [file, ...args].join(" ")] : args,
    options: { argv0, cwd, env, uid, gid, stdio: listStdio(options.stdio).map(wiringOf) },
    isDetached: Boolean(options.detached),
  };
}

function bytesOf(input: Options["input"], encoding?: BufferEncoding): Uint8Array | undefined {
  if (!input) return undefined;
  if (typeof input === "string") return Buffer.from(input, encoding);
  return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
}
