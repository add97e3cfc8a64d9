import { canAuthorize, usesOAuth } from "../../core/catalog/code";
import { type Extension, isView } from "../../core/catalog/extension";
import type { Provider } from "../../core/messages/oauth";
import { panelsOf, type Picture } from "../../core/messages/picture";
import { joinPresent } from "../../core/util/text";
import type { Services } from "../calls/call";
import { keep } from "./keep";
import type { SignInRequest } from "./request";
import { type Plan, type Report, Trial } from "./trial";

/** Each view that is opened on a guess loads its data for nothing. */
const MAX_GUESSES = 3;
/** Each action that is rehearsed loads its view again. */
const MAX_ACTIONS = 12;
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

  for await (const plan of plansFor(request.extension, attempt, reports)) {
    const report = await attempt(plan);
    if (report.asked) return keep(services, request, report, report.asked);
  }
  throw new Error(whyNobodyAsked(request.extension, reports));
}

/** Best first. Views are rehearsed under the seal, so that one which has nothing to do with signing in stays shut. */
async function* plansFor(
  extension: Extension,
  attempt: (plan: Plan) => Promise<Report>,
  reports: Report[],
): AsyncGenerator<Plan> {
  const entries = extension.entries.filter(canAuthorize);
  const guesses: Plan[] = [];
  for (const entry of entries.filter(isView)) {
    let report = await attempt({ entry, input: {}, seal: "rehearsal" });
    const action = report.asked ? undefined : actionsIn(report.picture).find((name) => SIGN_IN_ACTION.test(name));
    if (action) report = await attempt({ entry, input: { steps: [{ action }] }, seal: "rehearsal" });

    const plan = { entry, input: report.plan.input };
    if (report.asked) yield plan;
    else if (report.blocked && !report.wasServed && usesOAuth(entry)) guesses.push(plan);
  }
  yield* guesses.slice(0, MAX_GUESSES);
  const leastRiskyFirst = entries.toSorted((a, b) => Number(a.confirms) - Number(b.confirms));
  for (const entry of leastRiskyFirst) if (!isView(entry)) yield { entry, input: {}, seal: "sign-in" };

  // Some ask only once an action needs the account. Under the seal, that action gets no further than the sign-in.
  if (reports.some(({ wasServed }) => wasServed)) return;
  for (const plan of plansForActions(reports).slice(0, MAX_ACTIONS)) {
    const report = await attempt({ ...plan, seal: "rehearsal" });
    if (report.asked) yield { ...plan, seal: "sign-in" };
  }
}

/** For each action that a view has shown on opening. Only a view that has been opened in earnest may load its data. */
function plansForActions(reports: Report[]): Plan[] {
  const openings = reports.filter(({ plan, picture }) => picture && !plan.input.steps && usesOAuth(plan.entry));
  const latest = new Map(openings.map((report) => [report.plan.entry, report]));
  return [...latest.values()].flatMap(({ plan: { entry, seal }, picture }) =>
    actionsIn(picture).map((action) => ({ entry, input: { steps: [{ action }] }, mayRead: !seal })),
  );
}

/** Those that a step with no item can run, without the ones that only copy, paste or open something. */
function actionsIn(picture: Picture | undefined): string[] {
  const { actions = [] } = (picture && panelsOf(picture).find((panel) => panel.actions?.length)) ?? {};
  return actions.filter(({ target }) => target === undefined).map(({ name }) => name);
}

function whyNobodyAsked({ title }: Extension, reports: Report[]): string {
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
      !stopped && failed
        ? "Trying again will help only once that is mended."
        : "RayBridge found nothing in it that leads to a consent page and is safe to run, so trying again will not help.",
      "If it takes a personal token, set that among its preferences.",
    ],
    " ",
  );
}
