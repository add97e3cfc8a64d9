import { describeNeed, type Need } from "../core/credentials/needs";
import type { Readiness } from "../core/credentials/readiness";
import { clip, oneLine } from "../core/util/text";

export const WARNING = "⚠︎";

export const NEED_TITLES: Record<Need["kind"], string> = {
  preference: "Needs a Preference",
  "sign-in": "Needs a Sign-In",
  lending: "Needs Raycast's APIs",
};

export function stateTitleOf({ need, state }: Readiness): string {
  if (need) return NEED_TITLES[need.kind];
  return state === "unchecked" ? "Checked at First Call" : "Ready";
}

/** In one short line. */
export function wordNeed(need: Need): string {
  return clip(oneLine(`Needs ${describeNeed(need)}`), 80);
}

/** Turning lending on would meet it. */
export function isLendable(need: Need | undefined): boolean {
  return need?.kind === "lending" && !need.isDenied;
}
