import type { Entry, Extension } from "../catalog/extension";
import type { Provider } from "../messages/oauth";
import { changedAt, type Grant, isUsable } from "./grants";
import type { OAuthUsers } from "./oauth-users";
import type { ExtensionRecord, ProviderOutcome } from "./record";

export interface SignIn {
  provider: Provider;
  source: "RayBridge" | "Raycast" | "storage" | "unneeded" | "none";
}

export interface SignInState {
  signIns: SignIn[];
  /** The tools and commands that a call has shown to lack a sign-in, or that share their sign-in with one that has. */
  lacking: Entry[];
  /** Those whose code asks for one, where no call has shown yet how that goes. */
  untried: Entry[];
}

const SOURCES: Record<ProviderOutcome["outcome"], SignIn["source"]> = {
  served: "Raycast",
  stored: "storage",
  unneeded: "unneeded",
  refused: "none",
};

/** An extension's sign-ins, and who needs one. What calls have shown counts for more than what the code suggests. */
export function signInStateOf(
  { entries }: Extension,
  users: OAuthUsers,
  grants: Grant[],
  record: ExtensionRecord,
): SignInState {
  const withCode = entries.filter(({ id }) => users.wrapped.includes(id) || users.own.includes(id));
  const concerned = withCode.length > 0 ? withCode : entries;
  const worked = record.entries?.filter(({ id }) => concerned.some((entry) => entry.id === id)) ?? [];
  const workedAt = Math.max(0, ...worked.map((one) => one.workedAt ?? 0));
  const signIns = signInsOf(grants, record.providers ?? [], workedAt);

  // A client of its own may serve just one action. It is taken for a condition only if most of the extension has it.
  const gated =
    withCode.length * 2 > entries.length ? withCode : entries.filter(({ id }) => users.wrapped.includes(id));
  return {
    signIns,
    lacking: signIns.some(({ source }) => source === "none") ? concerned : [],
    untried: signIns.length === 0 && workedAt === 0 && !record.hasWorked ? gated : [],
  };
}

/** `workedAt` is when code that can sign in last worked without asking for any provider. */
function signInsOf(grants: Grant[], outcomes: ProviderOutcome[], workedAt: number): SignIn[] {
  const providers = new Map([...outcomes, ...grants.map(({ provider }) => provider)].map((one) => [one.id, one]));
  return [...providers.values()].map(({ id, name, redirectMethod }) => {
    const grant = grants.find(({ provider }) => provider.id === id);
    const since = changedAt(grants, id);
    const outcome = outcomes.find((one) => one.id === id && one.at >= since)?.outcome;
    const source = isUsable(grant?.tokens) && outcome !== "refused" ? "RayBridge" : SOURCES[outcome ?? "refused"];
    const isSpared = source === "none" && workedAt > since;
    return { provider: { id, name, redirectMethod }, source: isSpared ? "unneeded" : source };
  });
}
