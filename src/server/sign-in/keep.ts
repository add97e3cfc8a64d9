import { grantStore } from "../../core/credentials/grants";
import type { Provider } from "../../core/messages/oauth";
import { dataFolder } from "../../core/settings/paths";
import type { Services } from "../calls/call";
import { remember } from "../../core/credentials/remember";
import type { SignInRequest } from "./request";
import { apply } from "./draft";
import { type Report, Trial } from "./trial";
import { type Rehearse, withoutAction } from "./without-action";

/** Stores the sign-in that a run has obtained: its tokens, and what it put into LocalStorage and Cache for them. */
export async function keep(
  services: Services,
  request: SignInRequest,
  report: Report,
  provider: Provider,
): Promise<Provider> {
  const { paths } = services;
  const { name, title } = request.extension;
  const { plan, tokens, blocked, problem } = report;
  const stopped = blocked && `It was stopped when it tried to ${blocked}, since that could be its action.`;
  const failure = (reason: string): Error => new Error(`Signing in failed, and nothing was stored: ${reason}`);
  const nothingStored = failure((report.hasConsent && stopped) || problem || "The extension kept no tokens.");
  if (!report.hasConsent || (!tokens && report.changes.size === 0)) throw nothingStored;

  const rehearse: Rehearse = (changes) =>
    new Trial(services, request, { ...plan, seal: "rehearsal", given: { provider, tokens, changes } }).run();
  const next = plan.seal || !tokens ? await rehearse(report.changes) : undefined;
  // Asking again is no failure by itself: a command that is there to sign in asks every time.
  if (!tokens && next?.asked && problem) throw nothingStored;

  const folder = dataFolder(paths, name);
  const changes = plan.seal && next ? await withoutAction(folder, report.changes, next, rehearse) : report.changes;
  if (!changes) throw failure(`${title} keeps its sign-in together with data that "${plan.entry.title}" changes.`);
  if (!tokens && changes.size === 0) throw nothingStored;

  apply(folder, changes);
  if (tokens) grantStore(paths, name, provider).write({ provider, tokens });
  remember(paths, name, {
    providers: new Map([[provider.id, { ...provider, outcome: tokens ? "served" : "stored", at: Date.now() }]]),
    hasWorked: false,
  });
  if (next?.asked && stopped)
    throw new Error(`The tokens were stored, but ${title} still asks for a sign-in. ${stopped}`);
  return provider;
}
