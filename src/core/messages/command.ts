import { isObject, type JsonObject } from "../util/json";

/** What a client gives a command. core/catalog/command-schema.ts describes each part. */
export interface CommandInput {
  arguments?: JsonObject;
  handle?: string;
  steps?: JsonObject[];
  limit?: number;
  offset?: number;
  text?: string;
  copy?: boolean;
  files?: string[];
  inRaycast?: boolean;
}

/** For input that has passed a command's schema. */
export function commandInputOf(checked: unknown): CommandInput {
  return isObject(checked) ? checked : {};
}

/** How one command was started by another. */
export interface Launch {
  isBackground: boolean;
  /** JSON, with dates and buffers marked. */
  context?: string;
  fallbackText?: string;
  /** How many of the client's steps were taken before this command got the rest. */
  stepsBefore: number;
}

export interface LaunchRequest {
  /** Without it, the extension that asks. */
  extension?: string;
  owner?: string;
  command: string;
  input: CommandInput;
  launch: Launch;
}

export interface Launched {
  /** What the command showed, if it has run already. */
  notes: string[];
  /** A view is to take the place of the command that asked, once that has finished. */
  isReplaced: boolean;
}
