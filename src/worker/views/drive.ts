import { createElement } from "react";
import type { Picture } from "../../core/messages/picture";
import { progressBefore } from "../../core/messages/steps";
import { messageOf } from "../../core/util/errors";
import type { JsonObject } from "../../core/util/json";
import { launchPropsOf } from "../shim/launch";
import type { OpenView, Run } from "../shim/run";
import { usageOf } from "../shim/usage";
import { OwnFiles } from "./own-files";
import { Gallery } from "./picture/gallery";
import { pictureOf } from "./picture/picture";
import type { Screen } from "./render/screen";
import { Stage } from "./render/stage";
import { concealPasswords, isUnsubmitted } from "./steps/form";
import { checkScreen, isWorthRepeating, narrowingOf, needsFreshStart, setbackOf } from "./steps/ground";
import { narrow, runStep, type Step } from "./steps/step";

const DEFAULT_LIMIT = 50;

/** Takes a view or menu-bar command through the steps of one call after another. */
export class Driver implements OpenView {
  #stage: Stage;
  readonly #files: OwnFiles;
  /** The screen that the client last dealt with. Unset until the command has opened. */
  #seen?: Screen;

  /** `load` evaluates the command's module anew. */
  constructor(
    private readonly run: Run,
    private readonly load: () => JsonObject,
  ) {
    this.#stage = run.screens = new Stage(run, DEFAULT_LIMIT);
    this.#files = new OwnFiles(run);
  }

  get canGoOn(): boolean {
    const { isBroken, isStillLoading, view, depth } = this.#stage;
    return !!this.#seen && !isBroken && !this.run.isReplaced && (!!view || isStillLoading || depth > 1);
  }

  async open(): Promise<Picture> {
    const { run } = this;
    const crash = await this.#start().then(
      () => undefined,
      (error: unknown) => ({ error }),
    );
    if (isWorthRepeating(this.#stage)) {
      await this.#stage.close();
      run.forgetOpening();
      await this.#restart();
    } else if (crash) throw crash.error;

    if (this.#stage.view?.props.awaitsRender && this.#stage.ending === "stuck")
      throw new Error(`${run.job.entry.file} exports no view, and renders none. Update or reinstall the extension.`);
    this.#seen = this.#stage.screen;
    return this.#takeSteps();
  }

  wait(): void {
    this.#files.wait();
  }

  async goOn(): Promise<Picture> {
    this.#files.resume();
    await this.#settle().catch((error) => {
      throw new Error(`No step ran, since earlier work has failed: ${messageOf(error)}`);
    });
    return this.#takeSteps();
  }

  fail(error: unknown): void {
    this.#stage.fail(error);
  }

  close(): void {
    this.#files.close();
    void this.#stage.close();
  }

  async #start(): Promise<void> {
    const exports = this.load();
    this.run.view = this;
    this.#stage.push(createElement(Object(exports.default ?? exports), launchPropsOf(this.run)));
    await this.#settle();
  }

  #restart(screen?: Screen): Promise<void> {
    usageOf(this.run).seen.forget();
    this.#stage = this.run.screens = new Stage(this.run, DEFAULT_LIMIT, screen);
    return this.#start();
  }

  #settle(): Promise<void> {
    const { limit = DEFAULT_LIMIT, offset = 0 } = this.run.input;
    return Object.assign(this.#stage, { limit, offset }).settle();
  }

  async #takeSteps(): Promise<Picture> {
    const { run } = this;
    const { steps = [] } = run.input;
    let setback = setbackOf(run, undefined);
    for (const step of steps) {
      if (run.isReplaced) break;
      run.stepsBegun++;
      concealPasswords(this.#stage, steps);
      if (setback) throw new Error(`Step ${run.step} did not run. ${setback}\n${progressBefore(run.step)}`);
      setback = await this.#take(step).catch((error) => {
        throw new Error(`Step ${run.step} failed: ${messageOf(error)}\n${progressBefore(run.step)}`);
      });
    }
    if (steps.some((step: Step) => step.values) && isUnsubmitted(this.#stage))
      run.note('The form was filled in, and not submitted. To submit it, give a step with its "action".');

    const gallery = new Gallery();
    const picture = pictureOf(this.#stage, gallery);
    run.images = gallery.images;
    this.#seen = this.#stage.screen;
    this.#seen.wasLeftLoading = this.#stage.isStillLoading ? (this.#seen.wasLeftLoading ?? "shown") : undefined;
    return { handle: this.canGoOn ? run.job.handle : undefined, ...picture };
  }

  /** Gives the reason why no step may follow, if there is one. */
  async #take({ pop, ...step }: Step): Promise<string | undefined> {
    const { run } = this;
    const begin = async (): Promise<void> => {
      const { commits } = this.#stage;
      await run.request("begin", { kind: "step", step: run.step });
      if (this.#stage.commits !== commits) await this.#stage.settle();
      checkScreen(this.#stage, this.#seen ?? this.#stage.screen, pop ? {} : step);
    };
    const advance = (part: Step): Promise<void> =>
      runStep(this.#stage, part).finally(() => (this.#seen = this.#stage.screen));

    await begin();
    let before = run.journal.lastShown;
    if (pop) await advance({ pop });
    if (this.#stage.isStale && Object.keys(step).length > 0 && (await needsFreshStart(this.#stage, step))) {
      await this.#startAfresh();
      await begin();
      before = run.journal.lastShown;
    }
    await advance(step);
    return setbackOf(run, before, step);
  }

  /** The rows keep their names, so that a step still means the row that was shown. */
  async #startAfresh(): Promise<void> {
    const { run } = this;
    const { firstScreen } = this.#stage;
    const narrowing = narrowingOf(this.#stage);
    await run.request("begin", { kind: "opening" });
    run.note(`The command had closed its window, so it was started afresh for step ${run.step}.`);
    await this.#stage.close();
    await this.#restart(firstScreen);
    await narrow(this.#stage, narrowing);
    // Its rows may still be those in its Cache, which are as stale as the ones before.
    if (this.#stage.ending === "overdue")
      throw new Error("The fresh start is still loading, so nothing ran. Look at the view again.");
  }
}
