import { scrub } from "../../core/history/scrub";
import { wordDeed, wordFailure, wordWish } from "../../core/history/words";
import { type Effect, type Failure, isChange } from "../../core/messages/effect";
import type { Outcome } from "../../core/messages/job";
import type { Picture } from "../../core/messages/picture";
import type { Secrets } from "../../core/util/secrets";
import { clip, joinPresent, oneLine } from "../../core/util/text";
import { EffectLog, type Logged } from "./effect-log";

/** Of a change that came while no call was under way, and had no yes. */
export const NOT_ALLOWED: Failure = { code: "nobody could be asked" };

const MAX_NAMED = 3;
const MAX_LENGTH = 160;

/** What a run's effects have to tell the client. Those of a view that waits are told with its next result. */
export class EffectNotes {
  #untold = new EffectLog();
  #ofActions = new Set<string>();
  /** What a view does merely to show itself is told once. */
  readonly #told = new Set<string>();

  add(effect: Effect, isOfAction: boolean, failure?: Failure): void {
    if (this.#untold.add(effect, failure) && isOfAction) this.#ofActions.add(JSON.stringify(effect));
  }

  /** Empties the log. What a tool changed is for its own result to say. */
  take(outcome: Outcome, isCommand: boolean, secrets: Secrets): string[] {
    const { all } = this.#untold;
    const isOfAction = ({ effect }: Logged): boolean => this.#ofActions.has(JSON.stringify(effect));
    const changes = all.filter((one) => isCommand && one.times > 0 && needsTelling(one.effect));
    // What a view could not even start in order to show itself is a failure, and no change.
    const isInVain = ({ failure }: Logged): boolean => !!outcome.picture && !!failure && "code" in failure;
    const isTold = ({ effect }: Logged): boolean => this.#told.has(JSON.stringify(effect));
    const routine = changes.filter((one) => !isOfAction(one) && !isInVain(one) && !isTold(one));
    const news = [...changes.filter(isOfAction), ...routine];
    const refused = all.filter(({ failure }) => failure === NOT_ALLOWED);
    const failures = all.filter(
      (one) => !refused.includes(one) && !news.slice(0, MAX_NAMED).includes(one) && wouldExplain(one, outcome),
    );
    routine.forEach(({ effect }) => this.#told.add(JSON.stringify(effect)));
    this.#untold = new EffectLog();
    this.#ofActions = new Set();

    const list = (label: string, logged: Logged[], word: typeof wordDeed): string[] => {
      const named = logged.slice(0, MAX_NAMED).map(({ effect, failure }) => {
        const words = clip(oneLine(word(effect, (text) => scrub(text, secrets))), MAX_LENGTH);
        return failure ? `${words} (failed: ${wordFailure(failure)})` : words;
      });
      const more = logged.length > MAX_NAMED && `and ${logged.length - MAX_NAMED} more`;
      return logged.length > 0 ? [`${label}: ${joinPresent([...named, more], " | ")}`] : [];
    };
    const label = outcome.isError ? "This may be why" : "The view may be empty because of this";
    return [
      ...list("Changes", news, wordDeed),
      ...list("Not done between calls", refused, wordWish),
      ...list(label, failures.reverse(), wordWish),
    ];
  }
}

/** Raycast's own `open`, `trash` and paste have a note of their own. */
function needsTelling(effect: Effect): boolean {
  const hasNote =
    effect.kind === "open" || effect.kind === "paste" || (effect.kind === "file" && effect.verb === "trash");
  return isChange(effect) && !hasNote;
}

/** An error is vague about a failure unless it says how that ended and, for a request, where it went. */
function wouldExplain({ effect, failure }: Logged, { isError, text, picture }: Outcome): boolean {
  if (!failure) return false;
  if (!isError) return picture !== undefined && isEmpty(picture);
  const ending = "status" in failure ? String(failure.status) : wordFailure(failure);
  return !text.includes(ending) || (effect.kind === "request" && !text.includes(effect.address));
}

function isEmpty(picture: Picture): boolean {
  if (picture.finished) return false;
  if (picture.view === "detail") return !picture.markdown?.trim() && !picture.metadata?.length;
  if (picture.view === "form") return picture.fields.some(({ options }) => options?.length === 0);
  return picture.view === "none" || picture.total === 0;
}
