import { Catalog } from "../../core/catalog/catalog";
import { findExtension } from "../../core/catalog/lookup";
import { InputValidator } from "../../core/catalog/validate";
import { RaycastDatabase } from "../../core/credentials/raycast-database";
import { Roster } from "../clients/roster";
import { Pool } from "../pool/pool";
import type { Bundle, Paths } from "../../core/settings/paths";
import { messageOf } from "../../core/util/errors";
import { shrinkHeapWhenQuiet } from "../pool/heap";
import { LIMITS } from "../../core/util/limits";
import type { Compiled } from "../../core/system/compile";
import type { Log } from "../../core/system/log";
import type { Provider } from "../../core/messages/oauth";
import { within } from "../../core/util/promises";
import { clip } from "../../core/util/text";
import { commandInputOf } from "../../core/messages/command";
import type { Outcome } from "../../core/messages/job";
import type { Activity } from "../../core/supervisor/protocol";
import { Conversation } from "../approval/conversation";
import { forgetSession } from "../approval/memory";
import { type Call, failure, type Services } from "./call";
import type { Caller, Target } from "./caller";
import { CallRecord } from "./record";
import { Recorder } from "./recorder";
import { Chain } from "./chain";
import { Jobs } from "./jobs";
import { LiveViews } from "./live/views";
import { remember } from "../../core/credentials/remember";
import type { SignInRequest } from "../sign-in/request";
import { Turns } from "./turns";

export interface BridgeOptions {
  paths: Paths;
  bundle: Bundle;
  log: Log;
  timeoutMs: number;
}

export interface CallRequest {
  extension: string;
  tool: string;
  input: unknown;
}

/** By then the client that started the server has its list of tools. Getting ready for calls would hold that up. */
const GREETING_MS = 200;

const STOPPING = "RayBridge is stopping. Try again once it is back.";

/** The one path that every call takes, whatever its transport and layout. */
export class Bridge {
  readonly catalog: Catalog;
  readonly clients: Roster;
  readonly paths: Paths;
  readonly #recorder: Recorder;
  readonly #log: Log;
  readonly #services: Services;
  readonly #validator = new InputValidator();
  readonly #running = new Map<Call, Promise<unknown>>();
  #isClosing = false;
  #code?: Compiled;
  #warmUp?: NodeJS.Timeout;
  #stopShrinking?: () => void;

  constructor({ paths, bundle, log, timeoutMs }: BridgeOptions) {
    const database = new RaycastDatabase(paths, bundle.databaseWorker);
    this.#log = log;
    this.catalog = new Catalog(paths, log);
    this.clients = new Roster(paths, this.catalog, log);
    const jobs = new Jobs(paths, database, this.catalog);
    this.paths = paths;
    this.#recorder = new Recorder(paths, jobs, log);
    this.#services = {
      paths,
      timeoutMs,
      database,
      catalog: this.catalog,
      jobs,
      turns: new Turns(paths),
      trails: new WeakMap(),
      pool: new Pool(bundle.worker),
    };
  }

  /** Newest first. */
  get recentCalls(): Activity[] {
    return this.#recorder.recent;
  }

  /** Ending the bridge now would cut a call, a sign-in or a live view short. */
  get isInUse(): boolean {
    return this.#running.size > 0 || this.#services.pool.isInUse;
  }

  /** For a bridge that serves more than one call: follows changes, keeps views and a worker ready, and stays small. */
  stayReady(code: Compiled): void {
    this.#code = code;
    this.#services.views = new LiveViews(this.#services.paths, this.#services.jobs, this.#services.pool);
    this.catalog.on("change", this.#services.views.review);
    this.catalog.watch();
    this.#warmUp = setTimeout(() => {
      this.#services.pool.keepSpare();
      this.#services.jobs.warmUp();
      code.save("start");
      this.#stopShrinking = shrinkHeapWhenQuiet();
    }, GREETING_MS).unref();
  }

  /** Never throws: whatever goes wrong is the outcome. */
  call(request: CallRequest, caller: Caller): Promise<Outcome> {
    const record = new CallRecord(caller.client, this.#findInstalled(request), request.input);
    const conversation = new Conversation();
    const run = async (): Promise<Outcome> => {
      if (this.#isClosing) throw new Error(STOPPING);
      const target = caller.client.catalog.resolve(request.extension, request.tool);
      const { input, notes } = this.#validator.check(target.entry, request.input);
      record.accept(input);
      const perform = (call: Call): Promise<Outcome> => this.#perform(call, conversation, record);
      const outcome = await new Chain(this.#services, target, caller, perform).run(input);
      setImmediate(() => this.#code?.save("call"));
      return { ...outcome, notes: [...outcome.notes, ...notes] };
    };
    return this.#recorder.record(record, caller, run).catch(failure);
  }

  /** Withdraws the answers that were given for it. */
  endSession(session: string): void {
    forgetSession(this.paths, session);
  }

  /** For an owner that will not be back. */
  endViewsOf(owner: string): void {
    this.#services.views?.endAllOf(owner);
  }

  /** For the control socket alone: no MCP client can start a sign-in. */
  async signIn(name: string, request: Omit<SignInRequest, "extension">): Promise<Provider> {
    // Loaded on use, since it would slow down every start.
    const { signIn } = await import("../sign-in/sign-in");
    const provider = await signIn(this.#services, {
      ...request,
      extension: findExtension(this.catalog.installed, name),
    });
    this.#log(`${name} signed in to ${provider.name}`);
    return provider;
  }

  /** Lets running calls finish for a few seconds, and fails the rest. False if a worker could not be ended. */
  async close(): Promise<boolean> {
    this.#isClosing = true;
    clearTimeout(this.#warmUp);
    this.#stopShrinking?.();
    this.catalog.close();
    this.clients.close();
    await within(LIMITS.shutdownMs, Promise.all(this.#running.values()));
    this.#running.forEach((_done, call) => call.end(`The call was cut short. ${STOPPING}`));
    await Promise.all(this.#running.values());
    this.#services.database.close();
    const isClosed = await this.#services.pool.close();
    this.#recorder.flush();
    return isClosed;
  }

  /** Also where this client may not call it. */
  #findInstalled({ extension: name, tool }: CallRequest): Target | undefined {
    const extension = this.catalog.installed.find((one) => one.name === name);
    const entry = extension?.entries.find(({ id }) => id === tool);
    return extension && entry && { extension, entry };
  }

  /** A launched command is on record beside the one that the client called. */
  #perform(call: Call, conversation: Conversation, called: CallRecord): Promise<Outcome> {
    const { order, caller } = call;
    if (this.#isClosing) throw new Error(STOPPING);
    if (!order.launch) return this.#run(call, conversation, called);
    const record = new CallRecord(caller.client, order, { arguments: commandInputOf(order.input).arguments }, called);
    return this.#recorder.record(record, caller, () => this.#run(call, conversation, record));
  }

  async #run(call: Call, conversation: Conversation, record: CallRecord): Promise<Outcome> {
    const { client, signal } = call.caller;
    const [extension, tool] = [call.order.extension.name, call.order.entry.id];
    const cancel = (): void => void call.end("The call was cancelled.");
    const dismiss = (): void => void call.end("The call was stopped, since the user has removed this client.");
    signal?.throwIfAborted();
    client.removed.addEventListener("abort", dismiss);
    signal?.addEventListener("abort", cancel);
    const running = call.run(conversation, record);
    this.#running.set(call, running);
    const outcome = await running;
    this.#running.delete(call);
    signal?.removeEventListener("abort", cancel);
    client.removed.removeEventListener("abort", dismiss);

    // A cancellation or a refusal says nothing about the extension.
    const isFault = outcome.isError && !signal?.aborted && conversation.refusals.size === 0;
    const error = isFault ? { tool, message: clip(outcome.text, 1000), at: Date.now() } : undefined;
    try {
      remember(this.#services.paths, extension, call.findings, error);
    } catch (problem) {
      this.#log(`The record of ${extension} was not updated: ${messageOf(problem)}`);
    }
    return outcome;
  }
}
