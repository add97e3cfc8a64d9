import { canAuthorize, usesOAuth } from "../../core/catalog/code";
import { type Extension, isView } from "../../core/catalog/extension";
import type { Authorizer, Provider } from "../../core/messages/oauth";
import { tryParseJson } from "../../core/util/json";
import { setUpPlace } from "../../core/util/product";
import { joinPresent } from "../../core/util/text";
import type { Services } from "./call";
import { keep } from "./sign-in/keep";
import { type Plan, type Report, Trial } from "./sign-in/trial";

export interface SignInRequest {
  extension: Extension;
  /** The provider to sign in to again. Without it, the first that asks. */
  providerId?: string;
  authorizer: Authorizer;
  signal: AbortSignal;
}

/** Each view that is opened on a guess loads its data for nothing. */
const MAX_GUESSES = 3;
const SIGN_IN_ACTION = /^((sign|log)[ -]?in|authenticate)( (to|with) .+)?$/i;

/**
 * Runs the extension's own sign-in code, and keeps what it obtains. Nothing says where that code is, so entries are
 * tried in turn. A view is opened, as its user would in Raycast. A tool or a command without a view is its action, and
 * runs only under a seal.
 */
export async function signIn(services: Services, request: SignInRequest): Promise<Provider> {
  const reports: Report[] = [];
  const attempt = async (plan: Plan): Promise<Report> => {
    request.signal.throwIfAborted();
    const report = await new Trial(services, request, plan).run();
    reports.push(report);
    return report;
  };

  for await (const plan of plansFor(request.extension, attempt)) {
    const report = await attempt(plan);
    if (report.asked) return keep(services, request, report, report.asked);
  }
  throw new Error(whyNobodyAsked(request.extension, reports));
}

/** Best first. Views are rehearsed under the seal, so that one which has nothing to do with signing in stays shut. */
async function* plansFor(extension: Extension, attempt: (plan: Plan) => Promise<Report>): AsyncGenerator<Plan> {
  const entries = extension.entries.filter(canAuthorize);
  const guesses: Plan[] = [];
  for (const entry of entries.filter(isView)) {
    let report = await attempt({ entry, input: {}, seal: "rehearsal" });
    const action = report.asked ? undefined : signInActionIn(report.text);
    if (action) report = await attempt({ entry, input: { steps: [{ action }] }, seal: "rehearsal" });

    const plan = { entry, input: report.plan.input };
    if (report.asked) yield plan;
    else if (report.blocked && !report.wasServed && usesOAuth(entry)) guesses.push(plan);
  }
  yield* guesses.slice(0, MAX_GUESSES);
  const leastRiskyFirst = entries.toSorted((a, b) => Number(a.confirms) - Number(b.confirms));
  for (const entry of leastRiskyFirst) if (!isView(entry)) yield { entry, input: {}, seal: "sign-in" };
}

function signInActionIn(picture: string): string | undefined {
  const actionsIn = (part: unknown): unknown[] =>
    Object.entries(typeof part === "object" && part ? part : {}).flatMap(([key, value]) =>
      key === "actions" ? value : actionsIn(value),
    );
  return actionsIn(tryParseJson(picture))
    .filter((title) => typeof title === "string")
    .find((title) => SIGN_IN_ACTION.test(title));
}

function whyNobodyAsked({ name, title }: Extension, reports: Report[]): string {
  const obstacle = reports.find((report) => report.obstacle)?.obstacle;
  if (obstacle) return obstacle;
  if (reports.some(({ wasServed }) => wasServed)) return `${title} did not ask for a sign-in: it is signed in already.`;

  const real = reports.filter(({ plan }) => plan.seal !== "rehearsal");
  const opened = real.filter(({ plan }) => !plan.seal).map(({ plan }) => `"${plan.entry.title}"`);
  const stopped = real.find(({ blocked }) => blocked);
  const failed = reports.find(({ problem, blocked }) => problem && !blocked);
  return joinPresent(
    [
      `${title} did not ask for a sign-in.`,
      opened.length > 0 && `RayBridge opened ${opened.join(", ")}.`,
      stopped &&
        `"${stopped.plan.entry.title}" first tried to ${stopped.blocked}, which was stopped, since it could be its action.`,
      !stopped && failed && `"${failed.plan.entry.title}" failed first: ${failed.problem}`,
      `It may have a token already, or take a personal one. Both are managed in ${setUpPlace(name)}.`,
    ],
    " ",
  );
}
