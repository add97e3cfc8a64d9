import { childEnvironment } from "./environment";
import { Places } from "../util/places";
import { clip, oneLine } from "../util/text";

export interface ProgramOptions {
  /** Standard input. Anything that may be secret goes here, never into the arguments. */
  input?: string;
  /** For a program that may wait a long time, as for the user. It neither waits for others nor holds them up. */
  signal?: AbortSignal;
}

/** Marks a program as the bridge's own, so that a worker does not take it for an effect of its extension. */
export const OWN_PROGRAM = { isBridgesOwn: true };

/** In each thread. A list that looks something up for every row would otherwise start hundreds at once. */
const places = new Places(4);

/** Unlike execa's own error, this one repeats neither the arguments nor the output. */
export class ProgramError extends Error {
  constructor(
    message: string,
    readonly exitCode?: number,
    readonly isMissing = false,
  ) {
    super(message);
  }
}

/** Runs one of macOS's programs, without a shell, and returns what it printed. */
export async function runProgram(program: string, args: string[], options: ProgramOptions = {}): Promise<string> {
  const leave = options.signal ? undefined : await places.take();
  return execute(program, args, options).finally(leave);
}

async function execute(program: string, args: string[], options: ProgramOptions): Promise<string> {
  // Most calls run no program, and should not pay for loading execa.
  const { execa } = await import("execa");
  const result = await execa(program, args, {
    ...OWN_PROGRAM,
    input: options.input ?? "",
    cancelSignal: options.signal,
    // pbcopy and pbpaste garble everything but ASCII in other locales.
    env: { ...childEnvironment(), LC_ALL: "en_US.UTF-8" },
    extendEnv: false,
    stripFinalNewline: false,
    reject: false,
  });
  if (!result.failed) return result.stdout;

  if (result.code === "ENOENT") {
    throw new ProgramError(`This needs macOS's "${program}" program, which is not on the PATH.`, undefined, true);
  }
  if (result.isCanceled) throw new ProgramError(`"${program}" was stopped before it had answered.`);
  const reason = clip(oneLine(result.stderr ?? ""), 500) || result.code || `status ${result.exitCode ?? result.signal}`;
  throw new ProgramError(`"${program}" failed: ${reason}`, result.exitCode);
}

/** Runs a fixed AppleScript. Outside text travels in `args`, so it can never become code. */
export async function runAppleScript(script: string, args: string[] = [], options?: ProgramOptions): Promise<string> {
  return (await runProgram("osascript", ["-e", script, "--", ...args], options)).trim();
}

/** Runs a fixed JavaScript for Automation function body. It finds `input` in scope and returns a JSON value. */
export async function runAutomation(body: string, input: unknown = null, options?: ProgramOptions): Promise<unknown> {
  const script = `ObjC.import("AppKit");
function main(input) { ${body} }
function run() {
  const data = $.NSFileHandle.fileHandleWithStandardInput.readDataToEndOfFile;
  const text = $.NSString.alloc.initWithDataEncoding(data, $.NSUTF8StringEncoding).js;
  return JSON.stringify(main(JSON.parse(text)) ?? null);
}`;
  return JSON.parse(
    await runProgram("osascript", ["-l", "JavaScript", "-e", script], { ...options, input: JSON.stringify(input) }),
  );
}
