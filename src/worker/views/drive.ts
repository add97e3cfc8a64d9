import { createElement } from "react";
import { messageOf } from "../../core/util/errors";
import { isObject, type JsonObject } from "../../core/util/json";
import type { Run } from "../shim/run";
import { pictureOf } from "./picture";
import { Stage } from "./stage";
import { runStep, type Step } from "./steps";

const DEFAULT_LIMIT = 50;

/** Opens a view or menu-bar command, takes the steps in the input, and gives a picture of where they led. */
export async function driveView(run: Run, command: unknown, launchProps: JsonObject): Promise<JsonObject> {
  const input = isObject(run.job.input) ? run.job.input : {};
  const steps: Step[] = Array.isArray(input.steps) ? input.steps : [];
  const stage = new Stage(run, Number(input.limit ?? DEFAULT_LIMIT));
  run.screens = stage;
  try {
    await stage.settle(stage.push(createElement(Object(command), launchProps)));
    for (const [index, step] of steps.entries()) {
      await runStep(stage, step).catch((error) => {
        throw new Error(`Step ${index + 1} failed: ${messageOf(error)}\n${progressBefore(index)}`);
      });
    }
    return pictureOf(stage);
  } finally {
    run.screens = undefined;
    stage.close();
  }
}

function progressBefore(index: number): string {
  if (index === 0) return "No step ran before it.";
  return `${index === 1 ? "Step 1" : `Steps 1 to ${index}`} already ran, and would run again in another call.`;
}
