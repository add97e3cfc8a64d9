import { join } from "node:path";
import { grantStore, readGrants } from "../../../core/credentials/grants";
import { isExpired, type Provider } from "../../../core/messages/oauth";
import type { Paths } from "../../../core/settings/paths";
import { stampOf } from "../../../core/system/files";
import type { Client } from "../../clients/client";
import type { Caller, Target } from "../caller";
import type { Jobs } from "../jobs";

/** Who opened a view, and what held then. The view lasts only while that does. */
export class Origin {
  readonly owner: string;
  readonly #client: Client;
  readonly #extension: string;
  readonly #code: string;
  readonly #preferences?: string;
  readonly #signIns?: string[];

  constructor(
    private readonly paths: Paths,
    private readonly jobs: Jobs,
    { owner, client }: Caller,
    /** The view's own command, and then the one that the client called, if that launched it. */
    readonly commands: [Target, ...Target[]],
  ) {
    this.owner = owner;
    this.#client = client;
    this.#extension = commands[0].extension.name;
    this.#code = stampOfCode(commands[0]);
    this.#preferences = this.#readPreferences();
    this.#signIns = this.#readSignIns();
  }

  /** Why the view may not go on, if there is a reason. */
  findChange(): string | undefined {
    const [own] = unlessBroken(() => this.commands.map((command) => this.#resolve(command))) ?? [];
    if (!own) return "its command was turned off or removed";
    if (stampOfCode(own) !== this.#code) return "its extension has changed";
    if ((this.#readPreferences() ?? this.#preferences) !== this.#preferences) return "its preferences have changed";
    const signIns = this.#readSignIns();
    return signIns && this.#signIns?.some((id) => !signIns.includes(id)) ? "its extension was signed out" : undefined;
  }

  /** The bridge has tokens of its own that need no refresh. */
  hasValidTokens(provider: Provider): boolean {
    const tokens = unlessBroken(() => grantStore(this.paths, this.#extension, provider).read()?.tokens);
    return !!tokens && !isExpired(tokens);
  }

  #resolve({ extension, entry }: Target): Target {
    return this.#client.catalog.resolve(extension.name, entry.id);
  }

  /** Nothing while the file is broken, as it can be in the middle of being saved. */
  #readPreferences(): string | undefined {
    return unlessBroken(() => {
      const { declared, undeclared } = this.jobs.writtenFor(this.commands[0].extension);
      return JSON.stringify([[...declared].map(([{ name }, { value }]) => [name, value]), undeclared]);
    });
  }

  #readSignIns(): string[] | undefined {
    const grants = unlessBroken(() => readGrants(this.paths, this.#extension));
    return grants?.flatMap(({ provider, tokens }) => (tokens ? provider.id : []));
  }
}

function stampOfCode({ extension: { folder }, entry }: Target): string {
  return [folder, stampOf(join(folder, "package.json")), stampOf(entry.file)].join(" ");
}

function unlessBroken<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
