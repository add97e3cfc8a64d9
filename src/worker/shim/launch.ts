import type { launchCommand } from "@raycast/api";
import type { LaunchRequest } from "../../core/messages/command";
import { messageOf } from "../../core/util/errors";
import { isObject, type JsonObject } from "../../core/util/json";
import type { Run } from "./run";
import { usageOf } from "./usage";

type Options = Parameters<typeof launchCommand>[0];

/** The bridge decides whether the target may run, and runs it in a worker of its own extension. */
export function createLaunchCommand(run: Run): typeof launchCommand {
  return async (options) => {
    const request = requestFor(run, options);
    try {
      if (run.isWaiting) throw new Error(`${options.name} was not launched, since no call was under way.`);
      run.warmth.changed();
      const { notes, isReplaced } = await usageOf(run).seen.adoptChangesOf(() => run.request("launch", request));
      notes.forEach((note) => run.report("effect", note));
      run.isReplaced ||= isReplaced;
    } catch (error) {
      // Such a launch mostly refreshes a menu, after the real work is done.
      if (request.launch.isBackground) run.note(`In the background, ${messageOf(error)}`);
      else throw run.refuse(new Error(messageOf(error)));
    }
  };
}

/** Raycast gives an argument that was left out as empty text. */
export function launchPropsOf({ job: { entry, launch }, input }: Run): JsonObject {
  const blanks = Object.fromEntries(entry.arguments.map(({ name }) => [name, ""]));
  return {
    launchType: launch?.isBackground ? "background" : "userInitiated",
    arguments: { ...blanks, ...input.arguments },
    ...(launch?.context && { launchContext: JSON.parse(launch.context, revive) }),
    ...(launch?.fallbackText && { fallbackText: launch.fallbackText }),
  };
}

function requestFor(run: Run, options: Options): LaunchRequest {
  const { steps = [], limit, offset, copy, files } = run.input;
  const isBackground = options.type === "background";
  return {
    ...("extensionName" in options && { extension: options.extensionName, owner: options.ownerOrAuthorName }),
    command: String(options.name),
    input: {
      arguments: JSON.parse(JSON.stringify(options.arguments ?? {})),
      text: run.clipboard,
      copy,
      files,
      ...(!isBackground && { steps: steps.slice(run.stepsBegun), limit, offset }),
    },
    launch: {
      isBackground,
      context: options.context ? JSON.stringify(options.context, mark) : undefined,
      fallbackText: options.fallbackText ?? undefined,
      stepsBefore: run.step,
    },
  };
}

/** A context is JSON, except that dates and buffers arrive as such. */
function mark(this: JsonObject, key: string, value: unknown): unknown {
  const original = this[key];
  if (original instanceof Date) return { $date: value };
  return Buffer.isBuffer(original) ? { $buffer: original.toString("base64") } : value;
}

function revive(_key: string, value: unknown): unknown {
  if (!isObject(value) || Object.keys(value).length !== 1) return value;
  if (typeof value.$date === "string") return new Date(value.$date);
  return typeof value.$buffer === "string" ? Buffer.from(value.$buffer, "base64") : value;
}
