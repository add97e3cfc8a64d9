import type { Paths } from "../../../core/settings/paths";
import { LIMITS } from "../../../core/util/limits";
import type { Secrets } from "../../../core/util/secrets";
import { clip } from "../../../core/util/text";
import type { Pool } from "../../pool/pool";
import { type Caller, nameOf, type Target } from "../caller";
import type { Jobs } from "../jobs";
import { Origin } from "./origin";
import { expired, LiveView } from "./view";

const REVIEW_MS = 1000;
/** For so many views, a late call is told why they ended. */
const REMEMBERED = 100;

/** The views that wait for further steps: few, short-lived, and each for its owner alone. */
export class LiveViews {
  /** The least recently used comes first. */
  readonly #views = new Map<string, LiveView>();
  readonly #ended = new Map<string, { owner: string; reason: string }>();
  #timer?: NodeJS.Timeout;

  constructor(
    private readonly paths: Paths,
    private readonly jobs: Jobs,
    private readonly pool: Pool,
  ) {}

  /** A view that has yet to open. */
  create(caller: Caller, commands: Origin["commands"], secrets: Secrets): LiveView {
    const origin = new Origin(this.paths, this.jobs, caller, commands);
    return new LiveView(origin, secrets, this.pool);
  }

  /** Another owner's handle is as unknown as one that never was. */
  find(handle: string, { owner }: Caller, called: Target): LiveView {
    this.review();
    const view = this.#views.get(handle);
    if (view?.origin.owner !== owner) {
      const ended = this.#ended.get(handle);
      throw expired(clip(handle, 40), ended?.owner === owner ? ended.reason : undefined);
    }
    const { commands } = view.origin;
    if (commands.map(nameOf).includes(nameOf(called))) return view;
    throw new Error(`The handle "${handle}" belongs to ${nameOf(commands[0])}, so no step ran. Pass it there.`);
  }

  /** Runs a call in a view, and keeps the view if it is then open. */
  use<T>(view: LiveView, call: () => Promise<T>): Promise<T> {
    return view.use(call).finally(() => this.#keep(view));
  }

  /** Room is made only after a call, so a view that fails to open costs no other, and no call waits for a worker. */
  #keep(view: LiveView): void {
    if (!view.isOpen && !this.#views.has(view.handle)) return;
    this.#views.delete(view.handle);
    this.#views.set(view.handle, view);
    this.review();
    const surplus = Math.max(0, this.#views.size - LIMITS.liveViews);
    const idle = [...this.#views.values()].filter((other) => other !== view && !other.isInUse);
    for (const oldest of idle.slice(0, surplus)) {
      oldest.end(`only the ${LIMITS.liveViews} latest views are kept`, true);
      this.#forget(oldest);
    }
  }

  /** Ends the views of an owner that will not be back. */
  endAllOf(owner: string): void {
    for (const view of this.#views.values()) if (view.origin.owner === owner) view.end("its client has left");
    this.review();
  }

  readonly review = (): void => {
    for (const view of this.#views.values()) {
      view.review();
      if (view.ending) this.#forget(view);
    }
    clearTimeout(this.#timer);
    if (this.#views.size > 0) this.#timer = setTimeout(this.review, REVIEW_MS).unref();
  };

  #forget({ handle, origin, ending = "" }: LiveView): void {
    this.#views.delete(handle);
    this.#ended.set(handle, { owner: origin.owner, reason: clip(ending, 500) });
    const [oldest] = this.#ended.keys();
    if (oldest && this.#ended.size > REMEMBERED) this.#ended.delete(oldest);
  }
}
