import { setTimeout as sleep } from "node:timers/promises";
import { createElement, type ReactNode, Suspense } from "react";
import { LIMITS } from "../../core/util/limits";
import type { Run, Screens } from "../shim/run";
import { chooseDefaults } from "./fields";
import { isList, loadMore, prepareList, search } from "./list";
import { createRenderer, type Root } from "./renderer";
import { childrenOf, findAll, type ViewNode } from "./tree";

const VIEW_TYPES = ["List", "Grid", "Detail", "Form", "Menu", "Suspended"];
const TICK_MS = 10;
const MAX_COMMITS = 1000;

/** How long a view must keep still. Not every command sets `isLoading`, so signs of work lengthen the wait. */
const QUIET_MS = { idle: 30, timers: 600, inputOutput: 3000 };
const INPUT_OUTPUT = /^(FSReq|FileHandle|GetAddrInfo|Connect|TCPSocket|Process)/;

/** A command's stack of views, rendered with React, and the waiting for it to settle. */
export class Stage implements Screens {
  /** The last wait ended at its deadline. */
  isStillLoading = false;
  /** How many items the picture skips. Like `limit`, it may change between calls, and counts from the next wait on. */
  offset = 0;
  /** An error in rendering has unmounted every view, so no further step can be taken. */
  isBroken = false;
  readonly #root: Root = { type: "Root", props: {}, children: [], onCommit: () => this.#noteCommit() };
  readonly #render = createRenderer(this.#root, (error) => {
    this.isBroken = true;
    this.#failure = { error };
  });
  #stack: { key: number; view: ReactNode; onPop?: () => void }[] = [];
  #nextKey = 0;
  #failure?: { error: unknown };
  #handlers = 0;
  #commits = 0;
  #changedAt = 0;
  #workedAt = 0;

  constructor(
    readonly run: Run,
    public limit: number,
  ) {}

  /** The view on top, if it renders anything. */
  get view(): ViewNode | undefined {
    return findAll(childrenOf(this.#root).at(-1), ...VIEW_TYPES)[0];
  }

  get depth(): number {
    return this.#stack.length;
  }

  push(view: ReactNode, onPop?: () => void): void {
    this.#stack.push({ key: this.#nextKey++, view, onPop });
    this.#show();
  }

  pop(): void {
    if (this.depth > 1) this.#stack.pop()?.onPop?.();
    this.#show();
  }

  popToRoot(): void {
    while (this.depth > 1) this.pop();
  }

  clearSearchBar(): void {
    if (isList(this.view)) search(this.view, "");
  }

  close(): void {
    this.#stack = [];
    this.#show();
  }

  /** Waits until the view has loaded and keeps still, and until what a handler returned has settled. */
  async settle(handled?: unknown): Promise<void> {
    this.#track(handled);
    this.#commits = 0;
    this.#changedAt = performance.now();
    let deadline = performance.now() + LIMITS.viewLoadMs;

    for (;;) {
      await sleep(TICK_MS);
      // Time spent on a question to the user is not the view's.
      const pausedAt = performance.now();
      await this.run.finishEffects();
      deadline += performance.now() - pausedAt;
      const failure = this.#failure;
      if (!this.isBroken) this.#failure = undefined;
      if (failure) throw failure.error;

      const isSteady = performance.now() - this.#changedAt >= QUIET_MS.idle && !hasRenderPending();
      if (this.#actAsRaycast(isSteady)) this.#changedAt = performance.now();
      const isLoading = this.#isLoading();
      if (this.#commits > MAX_COMMITS) throw new Error("The command re-renders endlessly.");
      this.isStillLoading = !this.#isQuiet() || !isSteady || isLoading;
      if (!this.isStillLoading || performance.now() > deadline) return;
    }
  }

  /** Does what Raycast does unasked. True if there was anything to do. */
  #actAsRaycast(isSteady: boolean): boolean {
    const { view } = this;
    if (view && chooseDefaults(view)) return true;
    if (!isList(view)) return false;
    // Between a new search and its effect, a list is not loading yet. Paging then would add to the old results.
    return prepareList(view, this.offset + this.limit) || (isSteady && loadMore(view, this.offset + this.limit));
  }

  /** When work ends, React has yet to render its result. So the short wait starts anew from then. */
  #isQuiet(): boolean {
    const now = performance.now();
    if (this.#handlers > 0 || now - this.#changedAt < patienceForWork()) this.#workedAt = now;
    return now - Math.max(this.#changedAt, this.#workedAt) >= QUIET_MS.idle;
  }

  #isLoading(): boolean {
    const { view } = this;
    if (this.#handlers > 0 || view?.type === "Suspended") return true;
    return !!view && [view, ...findAll(view, "Dropdown", "Detail", "Submenu")].some(({ props }) => props.isLoading);
  }

  #track(handled: unknown): void {
    this.#handlers++;
    Promise.resolve(handled)
      .catch((error) => (this.#failure ??= { error }))
      .finally(() => this.#handlers--);
  }

  #noteCommit(): void {
    this.#changedAt = performance.now();
    // A view that streams its content in may commit as often as it likes.
    if (!this.view?.props.isLoading) this.#commits++;
  }

  // The views below the top one stay mounted, and so keep their state.
  #show(): void {
    const fallback = createElement("Suspended");
    const screen = (key: number, view: ReactNode): ReactNode =>
      createElement("Screen", { key }, createElement(Suspense, { fallback }, view));
    this.#render(this.#stack.map(({ key, view }) => screen(key, view)));
  }
}

function patienceForWork(): number {
  const resources = process.getActiveResourcesInfo();
  if (resources.some((name) => INPUT_OUTPUT.test(name))) return QUIET_MS.inputOutput;
  return resources.includes("Timeout") ? QUIET_MS.timers : 0;
}

/** React's scheduler runs on `setImmediate`. */
function hasRenderPending(): boolean {
  return process.getActiveResourcesInfo().includes("Immediate");
}
