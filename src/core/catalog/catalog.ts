import { EventEmitter } from "node:events";
import { join } from "node:path";
import { stampOf } from "../system/files";
import type { Paths } from "../settings/paths";
import { describeFlaw, type Document, type Flaw, readDocument } from "../settings/config-file";
import { NOTHING_EXPOSED, type ToolsConfig } from "../settings/tools-config";
import { interpretTools } from "../settings/tools/interpret";
import { provideSchema } from "../settings/tools/schema";
import { messageOf } from "../util/errors";
import type { Log } from "../system/log";
import { watchPaths } from "../system/watch";
import { discoverExtensions, type Discovery, noExtensionsHint } from "./discover";
import { exposedExtensions } from "./exposure";
import type { Entry, Extension } from "./extension";
import { findEntry, findExtension } from "./lookup";

/** Many editors empty or remove a file while they save it, and a blank tools.json exposes everything. */
const BLANK_SETTLES_MS = 400;

/** What is installed and what is exposed, kept current. Emits `change` when clients would see a difference. */
export class Catalog extends EventEmitter<{ change: [] }> {
  config: ToolsConfig = NOTHING_EXPOSED;
  /** Why tools.json cannot be read. */
  configError?: string;
  flaws: Flaw[] = [];
  /** The last readable tools.json. What its names mean depends on what is installed. */
  #document?: Document;
  #discovery: Discovery = { extensions: [], folders: [], problems: [] };
  #exposed: Extension[] = [];
  #configStamp?: string;
  #blankTimer?: NodeJS.Timeout;
  #stopWatching: (() => void)[] = [];

  constructor(
    private readonly paths: Paths,
    private readonly log: Log,
  ) {
    super();
    // Every session listens.
    this.setMaxListeners(0);
    this.#discover();
    this.#readConfig(true);
    if (this.installed.length === 0) log(noExtensionsHint(paths));
  }

  get installed(): Extension[] {
    return this.#discovery.extensions;
  }

  /** What discovery skipped, and why. */
  get problems(): string[] {
    return this.#discovery.problems;
  }

  /** The same array until something changes. tools.json is checked on each use, so a toggle holds at once. */
  get exposed(): Extension[] {
    this.#checkConfig();
    return this.#exposed;
  }

  /** The exposed extension of that name, or an error that says why there is none. */
  resolveExtension(name: string): Extension {
    this.#refuseIfHidden(name, (extension) => extension.name === name);
    return findExtension(this.#exposed, name);
  }

  /** The exposed tool of that name, or an error that says why there is none. */
  resolve(name: string, id: string): { extension: Extension; entry: Entry } {
    this.#refuseIfHidden(`${name}/${id}`, (one) => one.name === name && one.entries.some((entry) => entry.id === id));
    const extension = findExtension(this.#exposed, name);
    return { extension, entry: findEntry(extension, id) };
  }

  watch(): void {
    const { extensionRoots, tools } = this.paths;
    const folders = (): string[] => this.#discovery.folders.flatMap((folder) => [folder, join(folder, "tools")]);
    this.#stopWatching = [
      watchPaths(
        () => ({ paths: extensionRoots, folders: [...extensionRoots, ...folders()] }),
        () => this.#discover(),
      ),
      watchPaths(
        () => ({ paths: [tools] }),
        () => this.#checkConfig(),
      ),
    ];
  }

  close(): void {
    clearTimeout(this.#blankTimer);
    this.#stopWatching.forEach((stop) => stop());
  }

  #refuseIfHidden(what: string, isWanted: (extension: Extension) => boolean): void {
    if (this.exposed.some(isWanted)) return;
    if (this.configError) throw new Error(`${what} is not exposed. ${this.configError}`);
    if (this.installed.some(isWanted)) {
      throw new Error(
        `${what} is turned off. The user can turn it on in RayBridge's menu, or with \`raybridge enable\`.`,
      );
    }
  }

  #discover(): void {
    const known = new Set(this.#discovery.problems);
    this.#discovery = discoverExtensions(this.paths);
    this.#discovery.problems.filter((problem) => !known.has(problem)).forEach((problem) => this.log(problem));
    this.#publish();
  }

  #checkConfig(): void {
    if (stampOf(this.paths.tools) !== this.#configStamp) this.#readConfig(false);
  }

  #readConfig(trustBlank: boolean): void {
    clearTimeout(this.#blankTimer);
    this.#configStamp = stampOf(this.paths.tools);
    try {
      const document = readDocument(this.paths.tools);
      this.configError = undefined;
      if (!document.root && !trustBlank)
        this.#blankTimer = setTimeout(() => this.#readConfig(true), BLANK_SETTLES_MS).unref();
      else this.#document = document;
      provideSchema(this.paths, document);
    } catch (error) {
      this.configError = messageOf(error);
      const effect = this.#document ? "the last good version applies" : "nothing is exposed";
      this.log(`${this.configError} Until then ${effect}.`);
    }
    this.#publish();
  }

  #interpret(document: Document): void {
    const known = new Set(this.flaws.map(describeFlaw));
    ({ config: this.config, flaws: this.flaws } = interpretTools(document, this.installed));
    for (const flaw of this.flaws.map(describeFlaw)) if (!known.has(flaw)) this.log(flaw);
  }

  #publish(): void {
    const before = this.#exposed;
    if (this.#document) this.#interpret(this.#document);
    this.#exposed = exposedExtensions(this.config, this.installed);
    if (this.listenerCount("change") > 0 && asSeen(before) !== asSeen(this.#exposed)) this.emit("change");
  }
}

function asSeen(extensions: Extension[]): string {
  return JSON.stringify(extensions.map((extension) => ({ ...extension, modifiedAt: undefined })));
}
