import { unlessEmpty } from "../../../core/messages/full-picture";
import type { Outcome } from "../../../core/messages/job";
import type { Picture } from "../../../core/messages/picture";
import { isObject, type JsonObject } from "../../../core/util/json";
import { LIMITS } from "../../../core/util/limits";
import type { CallRequest } from "../../calls/bridge";
import type { Client } from "../../clients/client";
import { fieldsOf } from "../layouts/layout";
import { changesSince } from "./changes";
import { cutNotes, cutText, cutView, type Keep, lengthOf } from "./cut";
import { opened, sizeOf } from "./data";
import { keptResultsOf } from "./kept";
import { briefPicture, hasLongDropdown } from "./picture";
import { readResult } from "./read-result";

/** What notes get at least, when they and the result are both long. */
const NOTES_ROOM = 4000;
/** For the keys that are added to a view. */
const FRAME_ROOM = 300;
const REMEMBERED_VIEWS = 4 * LIMITS.liveViews;

const MORE_OPTIONS =
  'A long dropdown shows a few of its "totalOptions". Any can be chosen by its title, and read_result finds them in this "result".';

/** Makes one connection's results brief, and reads on in them. */
export class Briefer {
  /** By handle, the last picture that this connection was sent to its end. */
  readonly #seen = new Map<unknown, JsonObject>();

  constructor(private readonly client: Client) {}

  read(args: JsonObject): string {
    return JSON.stringify(readResult(keptResultsOf(this.client), args));
  }

  /** `call` is absent for RayBridge's own answers. `mayArrive` is false if the client has given up on the result. */
  shorten(outcome: Outcome, call?: CallRequest, mayArrive = true): Outcome {
    const { text, picture, isError } = outcome;
    const source = call && { extension: call.extension, tool: call.tool };
    const keep: Keep = (whole) => keptResultsOf(this.client).keep(whole, source);
    const input = fieldsOf(call?.input);
    const before = this.#seen.get(input.handle);
    this.#seen.delete(input.handle);

    if (!picture || isError) {
      if (outcome.notes.reduce((sum, note) => sum + note.length, text.length) <= LIMITS.briefCharacters) return outcome;
      const notes = cutNotes(outcome.notes, Math.max(NOTES_ROOM, LIMITS.briefCharacters - text.length), keep);
      const room = LIMITS.briefCharacters - lengthOf(notes);
      return { ...outcome, notes, text: text.length <= room ? text : cutText(text, room, keep) };
    }

    const now = briefPicture(picture);
    const hasActed = actsIn(input.steps, picture);
    const shown = hasActed && before && input.handle === picture.handle ? changesSince(before, now) : now;
    const notes = cutNotes(
      outcome.notes,
      Math.max(NOTES_ROOM, LIMITS.briefCharacters - FRAME_ROOM - sizeOf(shown)),
      keep,
    );
    const room = LIMITS.briefCharacters - lengthOf(notes);
    const isWhole = sizeOf(shown) <= room - FRAME_ROOM;
    const keepWhole = (): string => keep(JSON.stringify(briefPicture(picture, Infinity)));
    const view = isWhole
      ? {
          ...shown,
          ...(hasLongDropdown(picture) && {
            result: keepWhole(),
            moreOptions: shown === now ? MORE_OPTIONS : undefined,
          }),
        }
      : cutView(now, room, keepWhole());
    if (isWhole && mayArrive) this.#remember(picture.handle, now);
    return {
      ...outcome,
      picture: undefined,
      text: JSON.stringify({ outcome: hasActed ? unlessEmpty(notes) : undefined, ...view }),
      notes: hasActed ? [] : notes,
    };
  }

  #remember(handle: string | undefined, picture: JsonObject): void {
    if (handle) this.#seen.set(handle, picture);
    const [oldest] = this.#seen.keys();
    if (this.#seen.size > REMEMBERED_VIEWS) this.#seen.delete(oldest);
  }
}

/** Whether the steps do something in the view, and do not just look around. */
function actsIn(steps: unknown, { view }: Picture): boolean {
  const acts = (step: JsonObject): boolean => Boolean(step.action ?? step.values ?? (view === "menu" && step.item));
  return [opened(steps)].flat().map(opened).filter(isObject).some(acts);
}
