import { signalled } from "../../../core/system/exit";
import { messageOf } from "../../../core/util/errors";
import type { Context } from "../../context";
import type { Finding } from "../finding";
import { DIALOGS } from "./dialogs";
import { HOSTING, START, STOP } from "./hosting";
import { IMAGES } from "./images";
import { Doubt, type Step } from "./step";
import { DIRECT, THROUGH_TOOLS } from "./system";
import { Trial } from "./trial";

const REPORT_IT = "Report it, with this output.";

/** Tries all that depends on macOS and that a program can judge, and gives each finding as it is made. */
export async function* checkMac(context: Context): AsyncGenerator<Finding> {
  let isInterrupted = false;
  void signalled().then(() => (isInterrupted = true));
  const trial = new Trial(context);
  const take = async ({ subject, fix = REPORT_IT, run }: Step): Promise<Finding> => {
    try {
      return { subject, level: "ok", message: await run(trial, context) };
    } catch (error) {
      return { subject, level: error instanceof Doubt ? "warning" : "problem", message: messageOf(error), fix };
    }
  };

  try {
    const start = await take(START);
    const hasStarted = start.level === "ok";
    yield hasStarted ? start : { ...start, message: `${start.message} The steps that need a server were left out.` };
    for (const step of [...(hasStarted ? [...HOSTING, ...THROUGH_TOOLS] : []), IMAGES, ...DIALOGS, ...DIRECT]) {
      if (!isInterrupted) yield await take(step);
    }
    yield await take(STOP);
    if (isInterrupted) yield { subject: "Check", level: "problem", message: "was interrupted", fix: "Run it again." };
  } finally {
    trial.remove();
  }
}
