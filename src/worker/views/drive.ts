import { createElement } from "react";
import type { Picture } from "../../core/messages/picture";
import { messageOf } from "../../core/util/errors";
import type { JsonObject } from "../../core/util/json";
import type { OpenView, Run } from "../shim/run";
import { Gallery } from "./picture/gallery";
import { pictureOf } from "./picture/picture";
import { Stage } from "./render/stage";
import { runStep } from "./steps/step";

const DEFAULT_LIMIT = 50;

/** Takes a view or menu-bar command through the steps of one call after another. */
export class Driver implements OpenView {
  readonly #stage: Stage;
  #hasOpened = false;

  constructor(private readonly run: Run) {
    this.#stage = new Stage(run, DEFAULT_LIMIT);
    run.screens = this.#stage;
    run.view = this;
  }

  get canGoOn(): boolean {
    const { isBroken, isStillLoading, view, depth } = this.#stage;
    return this.#hasOpened && !isBroken && !this.run.isReplaced && (!!view || isStillLoading || depth > 1);
  }

  open(command: unknown, launchProps: JsonObject): Promise<Picture> {
    this.#stage.push(createElement(Object(command), launchProps));
    return this.goOn();
  }

  async goOn(): Promise<Picture> {
    const { run } = this;
    const stage = this.#stage;
    const { steps = [], limit = DEFAULT_LIMIT, offset = 0 } = run.input;
    stage.limit = limit;
    stage.offset = offset;
    await stage.settle().catch((error) => {
      throw this.#hasOpened ? new Error(`No step ran, since earlier work has failed: ${messageOf(error)}`) : error;
    });
    if (stage.view?.props.awaitsRender && stage.ending === "stuck") {
      throw new Error(`${run.job.entry.file} exports no view, and renders none. Update or reinstall the extension.`);
    }
    this.#hasOpened = true;

    for (const step of steps) {
      if (run.isReplaced) break;
      const number = run.stepsBefore + ++run.stepsBegun;
      await runStep(stage, step).catch((error) => {
        throw new Error(`Step ${number} failed: ${messageOf(error)}\n${progressBefore(number)}`);
      });
    }
    run.readings.noteIfOutdated();
    const gallery = new Gallery();
    const picture = pictureOf(stage, gallery);
    run.images = gallery.images;
    return { handle: this.canGoOn ? run.job.handle : undefined, ...picture };
  }

  fail(error: unknown): void {
    this.#stage.fail(error);
  }

  close(): void {
    this.#stage.close();
  }
}

function progressBefore(number: number): string {
  if (number === 1) return "No step ran before it.";
  return `${number === 2 ? "Step 1" : `Steps 1 to ${number - 1}`} already ran, and would run again if sent again.`;
}
