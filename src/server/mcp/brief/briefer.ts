import { unlessEmpty } from "../../../core/messages/full-picture";
import type { Outcome } from "../../../core/messages/job";
import type { Picture } from "../../../core/messages/picture";
import { isObject, type JsonObject } from "../../../core/util/json";
import { LIMITS } from "../../../core/util/limits";
import type { CallRequest } from "../../calls/bridge";
import type { Client } from "../../clients/client";
import { fieldsOf } from "../layouts/layout";
import { changesSince } from "./changes";
import { cutNotes, cutText, cutView, type Keep, sizeOfNotes } from "./cut";
import { opened, sizeOf } from "./data";
import { keptResultsOf, sourceOf } from "./kept";
import { briefPicture, hasLongDropdown } from "./picture";
import { readResult } from "./read-result";

/** Codex counts a heading of its own towards the same limit. */
const ROOM = LIMITS.briefCharacters - 100;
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
    // A view may be that of another command, which this one launched.
    const source = call && !outcome.picture ? sourceOf(call.extension, call.tool) : undefined;
    const keep: Keep = (whole) => keptResultsOf(this.client).keep(whole, source);
    const { handle, steps } = fieldsOf(call?.input);
    // Whatever comes of this call, it may have changed the view.
    const before = this.#seen.get(handle);
    this.#seen.delete(handle);

    const { picture, ...rest } = outcome;
    if (!picture || outcome.isError) return shortText(rest, keep);

    const now = briefPicture(picture);
    const hasActed = actsIn(steps, picture);
    const shown = hasActed && before && handle === picture.handle ? changesSince(before, now) : now;
    const size = sizeOf(shown) + FRAME_ROOM;
    const { notes, room } = divide(outcome.notes, size, keep);
    const keepWhole = (): string => keep(JSON.stringify(briefPicture(picture, Infinity)));
    const moreOptions = shown === now ? MORE_OPTIONS : undefined;
    const view =
      size > room
        ? cutView(now, room, keepWhole())
        : { ...shown, ...(hasLongDropdown(picture) && { result: keepWhole(), moreOptions }) };
    if (size <= room && mayArrive) this.#remember(picture.handle, now);
    if (!hasActed) return { ...rest, text: JSON.stringify(view), notes };
    return { ...rest, text: JSON.stringify({ outcome: unlessEmpty(notes), ...view }), notes: [] };
  }

  #remember(handle: string | undefined, picture: JsonObject): void {
    if (handle) this.#seen.set(handle, picture);
    const [oldest] = this.#seen.keys();
    if (this.#seen.size > REMEMBERED_VIEWS) this.#seen.delete(oldest);
  }
}

function shortText(outcome: Outcome, keep: Keep): Outcome {
  const size = Buffer.byteLength(outcome.text);
  const { notes, room } = divide(outcome.notes, size, keep);
  return { ...outcome, notes, text: size <= room ? outcome.text : cutText(outcome.text, room, keep) };
}

/** The notes that go with a result of this size, and the room that they leave for it. */
function divide(all: string[], size: number, keep: Keep): { notes: string[]; room: number } {
  const notes = cutNotes(all, Math.max(NOTES_ROOM, ROOM - size), keep);
  return { notes, room: ROOM - sizeOfNotes(notes) };
}

/** Whether the steps do something in the view, and do not just look around. */
function actsIn(steps: unknown, { view }: Picture): boolean {
  const acts = (step: JsonObject): boolean => Boolean(step.action ?? step.values ?? (view === "menu" && step.item));
  return [opened(steps)].flat().map(opened).filter(isObject).some(acts);
}
