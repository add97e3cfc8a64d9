import type { Entry, Preference } from "../catalog/extension";
import type { JsonObject } from "../util/json";
import type { Launch, Launched, LaunchRequest } from "./command";
import type { Act } from "./effect";
import type { Authorizer, TokenKeeper } from "./oauth";
import type { Picture } from "./picture";

/** All that a worker is told about one run of a tool or command. */
export interface Job {
  extension: { name: string; owner: string; folder: string; supportPath: string; dataFolder: string };
  entry: Pick<Entry, "name" | "title" | "mode" | "file" | "arguments">;
  input: unknown;
  preferences: { declared: Preference[]; values: JsonObject };
  raycastVersion: string;
  /** The run is only there to ask for an authorization. */
  isSignIn: boolean;
  /** Keeps it from doing anything else. A rehearsal only shows whether it would ask. */
  seal?: "sign-in" | "rehearsal";
  /** What a view goes by if it stays open. Without it, the view closes with its result. */
  handle?: string;
  launch?: Launch;
}

export interface Question {
  title: string;
  details: string[];
  isDestructive: boolean;
}

/** What a run can ask of the bridge. */
export interface Host extends TokenKeeper, Authorizer {
  /** Comes before each step, again before its action, and before a fresh start. Throws if that must not run. */
  begin(act: Act): Promise<void>;
  /** The run asked for an API that Raycast would lend, were lending on. */
  lacks(api: string): Promise<void>;
  confirm(question: Question): Promise<boolean>;
  /** Whether `text` may be typed into the app in front. Where nobody can be asked, it may not. */
  mayPaste(app: string | undefined, text: string): Promise<boolean>;
  launch(request: LaunchRequest): Promise<Launched>;
}

/** Something that Raycast would have shown, or that the user would have seen happen. */
export interface Notice {
  kind: "toast" | "failure" | "hud" | "effect";
  text: string;
}

export interface Image {
  /** Base64. */
  data: string;
  mimeType: string;
  /** Of the file that it came from. */
  path?: string;
}

export interface Outcome {
  text: string;
  isError: boolean;
  /** What to tell the client after the result. */
  notes: string[];
  images?: Image[];
  /** What a view shows. It takes the place of `text`, and is worded for each reader. */
  picture?: Picture;
  /** Which of the client's stand-ins a command has read. */
  read?: ("text" | "files")[];
}
