import type { Entry, Extension } from "../../core/catalog/extension";
import type { Notice } from "../../core/messages/job";
import type { Asker } from "../approval/ask";
import type { Client } from "../clients/client";

/** Whoever made a call. */
export interface Caller {
  client: Client;
  /** Whose live views it may go on in: the same for all calls with one key, or on one stdio connection. */
  owner: string;
  /** What an answer "for the session" lasts for. Absent where the protocol has no sessions. */
  session?: string;
  /** The name that the client's program gives itself. */
  program?: string;
  /** The ways to reach the user, best first. */
  askers: Asker[];
  notify(notice: Notice): void;
  signal?: AbortSignal;
}

export interface Target {
  extension: Extension;
  entry: Entry;
}

export function nameOf({ extension, entry }: Target): string {
  return `${extension.name}/${entry.id}`;
}
