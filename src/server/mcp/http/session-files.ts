import { statSync, utimesSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod/mini";
import { listIfPresent } from "../../../core/system/files";
import { Store } from "../../../core/settings/store";
import { FIXED_LAYOUTS, LAYOUT_NAMES } from "../../../core/util/product";

const schema = z.object({
  /** The id of the client that opened it. Where absent, that is the default client. */
  clientId: z.optional(z.string()),
  protocolVersion: z.string(),
  canElicit: z.boolean(),
  /** The name that the client gives itself. */
  program: z.optional(z.string()),
  /** These two only if the client asked. */
  layout: z.optional(z.enum(LAYOUT_NAMES)),
  brief: z.optional(z.boolean()),
  /** What `auto` chose. */
  chosen: z.optional(z.enum(FIXED_LAYOUTS)),
});

/** All that it takes to revive a session. */
export type SessionSetup = z.infer<typeof schema>;

/** Sessions on disk, so that they survive a restart: SDK clients do not recover from losing theirs. */
export class SessionFiles {
  constructor(private readonly folder: string) {}

  readAll(): { id: string; setup: SessionSetup; seenAt: number }[] {
    return listIfPresent(this.folder).flatMap((id) => {
      const store = this.#store(id);
      const setup = /^[\da-f-]+$/.test(id) && store.read();
      if (!setup) store.remove();
      return setup ? [{ id, setup, seenAt: statSync(store.file).mtimeMs }] : [];
    });
  }

  save(id: string, setup: SessionSetup): void {
    this.#store(id).write(setup);
  }

  /** A file's modification time is when its session was last seen. */
  touch(id: string): void {
    try {
      utimesSync(this.#store(id).file, new Date(), new Date());
    } catch {
      // The session goes on, and merely does not survive a restart.
    }
  }

  remove(id: string): void {
    this.#store(id).remove();
  }

  #store(id: string): Store<SessionSetup> {
    return new Store(join(this.folder, id), schema, { durable: false });
  }
}
