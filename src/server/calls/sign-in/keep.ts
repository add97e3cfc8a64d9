import { grantStore } from "../../../core/credentials/grants";
import type { Provider } from "../../../core/messages/oauth";
import { dataFolder } from "../../../core/settings/paths";
import type { Services } from "../call";
import { remember } from "../remember";
import type { SignInRequest } from "../sign-in";
import { apply, type Changes } from "./draft";
import { type Report, Trial } from "./trial";

type Rehearse = (changes: Changes) => Promise<Report>;

const SIGN_IN_NAME = /(^|[-_])(sign-?in|log-?in|(re-?)?(auth|authori[sz]e|authenticate|connect))($|[-_])/i;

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

  const changes = plan.seal && next ? await withoutAction(report.changes, next, rehearse) : report.changes;
  if (!changes) throw failure(`${title} keeps its sign-in together with data that "${plan.entry.title}" changes.`);
  if (!tokens && changes.size === 0) throw nothingStored;

  apply(dataFolder(paths, name), changes);
  if (tokens) grantStore(paths, name, provider).write({ provider, tokens });
  remember(paths, name, {
    providers: new Map([[provider.id, { ...provider, outcome: tokens ? "served" : "stored", at: Date.now() }]]),
    hasWorked: false,
  });
  if (next?.asked && stopped)
    throw new Error(`The tokens were stored, but ${title} still asks for a sign-in. ${stopped}`);
  return provider;
}

/**
 * A tool goes on from its sign-in to its action, and both may write. What it also changes when it is signed in already
 * is the action's. Changes are left out one by one, since an action may not repeat what it finds done. Gives nothing if
 * the sign-in needs one of the action's changes.
 */
async function withoutAction(changes: Changes, withAll: Report, rehearse: Rehearse): Promise<Changes | undefined> {
  // Nothing tells the two apart in an entry that always asks, unless signing in is all that it is for.
  if (withAll.asked) return SIGN_IN_NAME.test(withAll.plan.entry.name) ? changes : new Map();

  const needed = new Map(changes);
  const signedIn = [withAll];
  for (const [file, content] of changes) {
    needed.delete(file);
    const report = await rehearse(new Map(needed));
    if (report.asked) needed.set(file, content);
    else signedIn.push(report);
  }
  const isActions = (file: string): boolean =>
    signedIn.some((report) => report.changes.has(file) && !report.changes.get(file) === !changes.get(file));
  if ([...needed.keys()].some(isActions)) return undefined;
  // An action that makes up a new key each time can't be recognised by its key.
  const hasNewKeys = [...withAll.changes.keys()].some((file) => !changes.has(file));
  return hasNewKeys ? needed : new Map([...changes].filter(([file]) => !isActions(file)));
}
