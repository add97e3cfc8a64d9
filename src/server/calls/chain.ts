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
import { Call, type Caller, nameOf, type Order, type Services, type Target } from "./call";
import { completeInput, passwordsIn, requireArguments } from "./command-input";
import { handToRaycast } from "./deeplink";
import type { LiveView } from "./live/view";

interface Link extends Target {
  input: CommandInput;
  launch: Launch;
  depth: number;
}

/**
 * What a client has called, and the commands that this launches. One without a view runs while its launcher waits. A
 * view opens once its launcher has finished, takes the remaining steps, and gives the result.
 */
export class Chain {
  #next?: Link;
  #launches = 0;
  /** Shared, since a command can hand a secret to the one that it launches. */
  #secrets = new Secrets();

  constructor(
    private readonly services: Services,
    private readonly called: Target,
    private readonly caller: Caller,
    private readonly perform: (call: Call) => Promise<Outcome>,
  ) {}

  async run(input: unknown): Promise<Outcome> {
    let outcome = await this.#start(input);
    // A command's result is in its notes, but what a tool returned would be lost.
    const returned = isTool(this.called.entry) ? [outcome.text] : [];
    for (let next = this.#next; next; next = this.#next) {
      this.#next = undefined;
      if (outcome.isError) return { ...outcome, notes: [...outcome.notes, `${nameOf(next)} was not opened.`] };
      const view = this.services.views?.create(this.caller, [next, this.called], this.#secrets);
      const shown = await this.#call({ ...next, view }, next.depth);
      const notes = [...returned.splice(0), ...outcome.notes, advise(next, view), ...shown.notes];
      outcome = { ...shown, notes: [...new Set(notes)] };
    }
    return outcome;
  }

  #start(given: unknown): Promise<Outcome> {
    const { called, caller } = this;
    if (isTool(called.entry)) return this.#call({ ...called, input: given }, 0);

    const asked = commandInputOf(given);
    if (asked.inRaycast) return handToRaycast(called, asked);
    const input = completeInput(called.entry, asked);
    const { views } = this.services;
    if (!input.handle) {
      const view = isView(called.entry) ? views?.create(caller, [called], this.#secrets) : undefined;
      return this.#call({ ...called, input, view }, 0);
    }
    if (!views) throw new Error(`A handle works only with the server that gave it, so no step ran. Leave it out.`);
    const view = views.find(input.handle, caller, called);
    const [{ extension, entry }] = view.origin.commands;
    this.#secrets = view.secrets;
    return this.#call({ extension, entry, input, view }, 0);
  }

  async #call(order: Order, depth: number, caller = this.caller): Promise<Outcome> {
    const launch = (request: LaunchRequest, signal: AbortSignal): Promise<Launched> =>
      this.#launch(request, order, depth + 1, signal);
    if (!isTool(order.entry))
      this.#secrets.add(...passwordsIn(order.entry, commandInputOf(order.input)).map(({ value }) => value));
    try {
      return await this.perform(new Call(this.services, order, caller, this.#secrets, launch));
    } finally {
      if (order.view) this.services.views?.keep(order.view);
    }
  }

  async #launch(request: LaunchRequest, from: Target, depth: number, signal: AbortSignal): Promise<Launched> {
    signal.throwIfAborted();
    const link = this.#admit(request, from, depth);
    if (isView(link.entry) && !link.launch.isBackground) {
      this.#next = link;
      return { notes: [], isReplaced: true };
    }
    this.#launches++;
    const { text, isError, notes } = await this.#call({ ...link, isAwaited: true }, depth, { ...this.caller, signal });
    if (isError) throw new Error([`${nameOf(link)} was launched, and failed: ${text}`, ...notes].join("\n"));
    const ran = `Launched ${nameOf(link)}${link.launch.isBackground ? " in the background" : ""}.`;
    return { notes: [ran, ...notes], isReplaced: this.#next !== undefined };
  }

  /** The target runs only if the client could have called it itself. */
  #admit({ extension: other, owner, command, input, launch }: LaunchRequest, from: Target, depth: number): Link {
    const name = other ?? from.extension.name;
    try {
      if (depth > LIMITS.launchDepth || this.#launches >= LIMITS.launches) {
        throw new Error(`One call may launch ${LIMITS.launches} commands, at most ${LIMITS.launchDepth} deep.`);
      }
      const { extension, entry } = this.caller.client.catalog.resolve(name, COMMAND_PREFIX + command);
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
