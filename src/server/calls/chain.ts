import { COMMAND_PREFIX, isTool, isView } from "../../core/catalog/extension";
import {
  type CommandInput,
  commandInputOf,
  type Launch,
  type Launched,
  type LaunchRequest,
} from "../../core/messages/command";
import type { Outcome } from "../../core/messages/job";
import { messageOf } from "../../core/util/errors";
import { LIMITS } from "../../core/util/limits";
import { Secrets } from "../../core/util/secrets";
import { clip } from "../../core/util/text";
import { Call, type Order, type Services } from "./call";
import { type Caller, nameOf, type Target } from "./caller";
import { completeInput, describeUnread, passwordsIn, requireArguments } from "./command-input";
import type { LiveView } from "./live/view";

interface Link extends Target {
  input: CommandInput;
  launch: Launch;
  depth: number;
}

/** What a command owes to those that launched it. */
interface Lineage {
  depth: number;
  /** The extensions whose turns they hold while they wait for it. */
  held: string[];
}

const CALLED: Lineage = { depth: 0, held: [] };

/**
 * What a client has called, and the commands that this launches. One without a view runs while its launcher waits. A
 * view opens once its launcher has finished, takes the remaining steps, and gives the result.
 */
export class Chain {
  #next?: Link;
  #launches = 0;
  /** Shared, since a command can hand a secret to the one that it launches. */
  #secrets = new Secrets();
  /** The client's stand-ins that any of the commands has read. Nothing until one has run. */
  #read?: Outcome["read"];

  constructor(
    private readonly services: Services,
    private readonly called: Target,
    private readonly caller: Caller,
    private readonly perform: (call: Call) => Promise<Outcome>,
  ) {}

  async run(input: unknown): Promise<Outcome> {
    const outcome = await this.#follow(input);
    const unread = this.#read && !isTool(this.called.entry) ? describeUnread(commandInputOf(input), this.#read) : [];
    return { ...outcome, notes: [...outcome.notes, ...unread] };
  }

  async #follow(input: unknown): Promise<Outcome> {
    let outcome = await this.#start(input);
    // A command's result is in its notes, but what a tool returned would be lost.
    const returned = isTool(this.called.entry) ? [outcome.text] : [];
    for (let next = this.#next; next; next = this.#next) {
      this.#next = undefined;
      if (outcome.isError) return { ...outcome, notes: [...outcome.notes, `${nameOf(next)} was not opened.`] };
      const view = this.services.views?.create(this.caller, [next, this.called], this.#secrets);
      const shown = await this.#call({ ...next, view }, { depth: next.depth, held: [] });
      // The view may have concealed what its launcher let slip.
      const earlier = outcome.notes.map((note) => this.#secrets.redact(note));
      const notes = [...returned.splice(0), ...earlier, advise(next, view), ...shown.notes];
      outcome = { ...shown, notes: [...new Set(notes)] };
    }
    return outcome;
  }

  #start(given: unknown): Promise<Outcome> {
    const { called, caller } = this;
    if (isTool(called.entry)) return this.#call({ ...called, input: given }, CALLED);

    const asked = commandInputOf(given);
    if (asked.inRaycast) return this.#call({ ...called, input: asked }, CALLED);
    const input = completeInput(called.entry, asked);
    const { views } = this.services;
    if (!input.handle) {
      const view = isView(called.entry) ? views?.create(caller, [called], this.#secrets) : undefined;
      return this.#call({ ...called, input, view }, CALLED);
    }
    if (!views) throw new Error(`A handle works only with the server that gave it, so no step ran. Leave it out.`);
    const view = views.find(input.handle, caller, called);
    const [{ extension, entry }] = view.origin.commands;
    this.#secrets = view.secrets;
    return this.#call({ extension, entry, input, view }, CALLED);
  }

  async #call(order: Order, { depth, held }: Lineage, caller = this.caller): Promise<Outcome> {
    const { extension, entry, input, view } = order;
    const lineage = { depth: depth + 1, held: isTool(entry) ? held : [...held, extension.name] };
    const launch = (request: LaunchRequest, signal: AbortSignal): Promise<Launched> =>
      this.#launch(request, order, lineage, signal);
    const perform = (): Promise<Outcome> => this.perform(new Call(this.services, order, caller, this.#secrets, launch));
    if (isTool(entry)) return perform();

    this.#secrets.add(...passwordsIn(entry, commandInputOf(input)).map(({ value }) => value));
    if (commandInputOf(input).inRaycast) return perform();
    const { turns, views } = this.services;
    const inTurn = (): Promise<Outcome> =>
      turns.take({ extension: extension.name, held, signal: caller.signal }, perform);
    const outcome = await (view && views ? views.use(view, inTurn) : inTurn());
    if (outcome.read) this.#read = [...(this.#read ?? []), ...outcome.read];
    return outcome;
  }

  async #launch(request: LaunchRequest, from: Target, lineage: Lineage, signal: AbortSignal): Promise<Launched> {
    signal.throwIfAborted();
    if (isView(from.entry) && this.#isMenu(request, from)) return this.#refreshMenu(request, from, lineage, signal);
    const link = this.#admit(request, from, lineage.depth);
    if (!isView(link.entry) || link.launch.isBackground) return this.#await(link, lineage, signal);
    this.#next = link;
    return { notes: [], isReplaced: true };
  }

  /** A menu is not in Raycast's window. The view that launches it stays, keeps its steps, and has done its work. */
  async #refreshMenu(request: LaunchRequest, from: Target, lineage: Lineage, signal: AbortSignal): Promise<Launched> {
    const { steps, limit, offset, ...input } = request.input;
    const before = this.#next;
    try {
      const launched = await this.#await(this.#admit({ ...request, input }, from, lineage.depth), lineage, signal);
      // Unless the menu itself opens a view.
      if (this.#next && this.#next !== before) Object.assign(this.#next.input, { steps, limit, offset });
      return launched;
    } catch (error) {
      return { notes: [`In the background, ${messageOf(error)}`], isReplaced: false };
    }
  }

  async #await(link: Link, lineage: Lineage, signal: AbortSignal): Promise<Launched> {
    this.#launches++;
    const caller = { ...this.caller, signal };
    const { text, isError, notes } = await this.#call({ ...link, isAwaited: true }, lineage, caller);
    if (isError) throw new Error([`${nameOf(link)} was launched, and failed: ${text}`, ...notes].join("\n"));
    const ran = `Launched ${nameOf(link)}${link.launch.isBackground ? " in the background" : ""}.`;
    return { notes: [ran, ...notes], isReplaced: this.#next !== undefined };
  }

  /** Whether or not the client may call it. */
  #isMenu({ extension, command }: LaunchRequest, from: Target): boolean {
    const installed = this.services.catalog.installed.find(({ name }) => name === (extension ?? from.extension.name));
    return installed?.entries.some(({ name, mode }) => name === command && mode === "menu-bar") ?? false;
  }

  /** The target runs only if the client could have called it itself. */
  #admit({ extension: other, owner, command, input, launch }: LaunchRequest, from: Target, depth: number): Link {
    const name = other ?? from.extension.name;
    try {
      if (depth > LIMITS.launchDepth || this.#launches >= LIMITS.launches) {
        throw new Error(`One call may launch ${LIMITS.launches} commands, at most ${LIMITS.launchDepth} deep.`);
      }
      const { catalog } = this.caller.client;
      if (owner === "raycast" && !catalog.installed.some((one) => one.name === name))
        throw new Error("It is built into Raycast, and runs only there, or its extension is not installed.");
      const { extension, entry } = catalog.resolve(name, COMMAND_PREFIX + command);
      if (isTool(entry)) throw new Error("It is not a command.");
      if (owner && extension.owner && owner.toLowerCase() !== extension.owner.toLowerCase())
        throw new Error(`The installed ${extension.name} is by ${extension.owner}, not by ${owner}.`);
      if (launch.isBackground && entry.mode === "view") throw new Error("A view cannot run in the background.");
      requireArguments(entry, input);
      return { extension, entry, input, launch, depth };
    } catch (error) {
      throw new Error(`launchCommand did not run ${clip(`${name}/${command}`, 200)}: ${messageOf(error)}`);
    }
  }
}

function advise(target: Target, view?: LiveView): string {
  return `Launched ${nameOf(target)}.${view?.isOpen ? " This is its view: pass the handle to that command." : ""}`;
}
