import { setImmediate as nextTurn } from "node:timers/promises";
import { createElement, type ReactNode, Suspense } from "react";
import { activity } from "../../activity/activity";
import { afresh } from "../../activity/lineage";
import { gate } from "../../effects/gate";
import type { Run, Screens } from "../../shim/run";
import { Defaults } from "./defaults";
import { withoutInlineData } from "./inline-data";
import { isList, Pager, search, showItems } from "./list";
import { LoopGuard } from "./loops";
import { asInput, createRenderer, holdRenders, releaseRenders, type Root } from "./renderer";
import { Screen } from "./screen";
import { type Ending, Settler, type Subject } from "./settle";
import { findAll, type ViewNode } from "./tree";

const VIEW_TYPES = ["List", "Grid", "Detail", "Form", "Menu", "Suspended"];

/** A command's stack of views, rendered with React, and Raycast's part in running it. */
export class Stage implements Screens, Subject {
  /** How many items the picture skips. Like `limit`, it may change between calls, and counts from the next wait on. */
  offset = 0;
  /** An error in rendering has unmounted every view, so no further step can be taken. */
  isBroken = false;
  /** How the last wait ended. */
  ending: Ending = "settled";
  hasLeft = false;
  toast?: object;
  /** How often it has rendered. */
  commits = 0;
  readonly defaults: Defaults;
  readonly #root: Root = { type: "Root", props: {}, children: [], onCommit: () => this.#noteCommit() };
  readonly #render = createRenderer(this.#root, (error) => this.#break(error));
  readonly #settler = new Settler(this);
  readonly #loops = new LoopGuard();
  #pager = new Pager();
  #stack: { key: number; screen: Screen; view: ReactNode; onPop?: () => void }[] = [];
  #nextKey = 0;
  #failure?: { error: unknown };
  #handlers = 0;
  #hasChanged = false;
  #hasActed = false;

  constructor(
    readonly run: Run,
    public limit: number,
    readonly firstScreen = newScreen(run),
  ) {
    this.defaults = new Defaults(run.job);
  }

  /** The view on top, if it renders anything. */
  get view(): ViewNode | undefined {
    return findAll(this.#root.children.at(-1), ...VIEW_TYPES)[0];
  }

  get screen(): Screen {
    return this.#stack.at(-1)?.screen ?? this.firstScreen;
  }

  /** The command has closed its window after an action. Raycast would unload it, so it has no reason to keep up. */
  get isStale(): boolean {
    return this.hasLeft && this.#hasActed;
  }

  /** A handler has not finished. */
  get isHandling(): boolean {
    return this.#handlers > 0;
  }

  get depth(): number {
    return this.#stack.length;
  }

  get isStillLoading(): boolean {
    return this.ending !== "settled";
  }

  get isLoading(): boolean {
    const { view } = this;
    if (this.#handlers > 0 || view?.type === "Suspended") return true;
    // A submenu that loads when it opens may claim to be loading until then.
    const parts = findAll(view, "Dropdown", "Detail", "Submenu").filter(
      (node) => node.type !== "Submenu" || node.value,
    );
    return !!view && [view, ...parts].some(({ props }) => props.isLoading);
  }

  get isDismissed(): boolean {
    return this.hasLeft && this.#handlers === 0;
  }

  push(view: ReactNode, onPop?: () => void): void {
    const screen = this.depth === 0 ? this.firstScreen : newScreen(this.run);
    this.#stack.push({ key: this.#nextKey++, screen, view, onPop });
    this.#show();
  }

  pop(): void {
    if (this.depth > 1) this.#stack.pop()?.onPop?.();
    else this.hasLeft = true;
    this.#show();
  }

  popToRoot(): void {
    while (this.depth > 1) this.pop();
    this.hasLeft = true;
  }

  clearSearchBar(): void {
    if (isList(this.view)) search(this.view, "");
    this.#hasChanged = true;
  }

  /** Resolves once the views are unmounted, and their effects cleaned up. */
  async close(): Promise<void> {
    this.#stack = [];
    releaseRenders();
    asInput(() => this.#show());
    await nextTurn();
  }

  /** Does something as the user, and waits for all that comes of it. */
  async act(input: () => unknown, action?: number): Promise<void> {
    this.hasLeft = this.isStale;
    const handled = afresh(() => asInput(input), { action });
    if (action !== undefined) void Promise.allSettled([handled]).then(() => gate.abandon(action));
    await this.settle(handled);
  }

  /** Like `act`, for an action. */
  perform(action: () => unknown): Promise<void> {
    return this.act(() => {
      this.#hasActed = true;
      return action();
    }, this.run.actionsBegun);
  }

  /** Waits until the view has loaded and nothing is due, and until what a handler returned has settled. */
  async settle(handled?: unknown): Promise<void> {
    this.#handlers++;
    Promise.resolve(handled)
      .catch((error) => this.fail(error))
      .finally(() => {
        this.#handlers--;
        activity.wake();
      });
    this.#hasChanged = true;
    this.#pager = new Pager();
    this.defaults.beginWait();
    this.#loops.forgetReloads();
    releaseRenders();
    try {
      this.ending = await this.#settler.settle();
    } finally {
      this.screen.review(this.view, this.isStillLoading);
    }
  }

  /** Makes the current wait, or else the next, throw. */
  fail(error: unknown): void {
    this.#failure ??= { error };
    activity.wake();
  }

  throwIfFailed(): void {
    const failure = this.#failure;
    if (!this.isBroken) this.#failure = undefined;
    if (failure) throw failure.error;
  }

  attend(isAtRest: boolean): boolean {
    if (!isAtRest && !this.#hasChanged) return false;
    const { view, offset, limit } = this;
    const screen = this.#root.children.at(-1);
    const work = (): boolean => {
      if (view && screen && this.defaults.apply(screen, view, isAtRest)) return true;
      if (!isList(view)) return false;
      // Between a new search and its effect, a list is not loading yet. Paging then would add to the old results.
      return isAtRest ? this.#pager.fill(view, offset + limit) : showItems(view, offset, limit);
    };
    this.#hasChanged = afresh(() => asInput(work), { renders: this.#loops.renders });
    return this.#hasChanged;
  }

  #noteCommit(): void {
    this.commits++;
    this.#hasChanged = true;
    activity.wake();
    if (this.isBroken) return;
    if (this.#loops.isEndless(this.#root)) {
      this.#break(new Error("The command re-renders endlessly, so it was stopped."));
      void this.close();
    } else if (this.#loops.isReloading(this.#root) && this.depth > 0 && !this.isLoading) {
      // It polls without a pause, and rests until it is looked at again.
      holdRenders(this.#loops.renders);
    }
  }

  #break(error: unknown): void {
    this.isBroken = true;
    this.#failure = { error };
    activity.wake();
  }

  // The views below the top one stay mounted, and so keep their state.
  #show(): void {
    const fallback = createElement("Suspended");
    const screen = (key: number, view: ReactNode): ReactNode =>
      createElement("Screen", { key }, createElement(Suspense, { fallback }, view));
    this.#render(this.#stack.map(({ key, view }) => screen(key, view)));
  }
}

function newScreen(run: Run): Screen {
  return new Screen((text) => run.secrets.redact(withoutInlineData(text)));
}
