import { randomBytes } from "node:crypto";
import { isDeepStrictEqual } from "node:util";
import { LIMITS } from "../../../core/util/limits";
import type { OpenQuestion, ResumableCall } from "./resumable-call";

export interface PausedCall {
  call: ResumableCall;
  question: OpenQuestion;
  /** The tool's name and arguments, which a retry has to repeat. */
  request: unknown;
}

/** Longer than a question stays open, so that a late answer still learns how its call ended. */
const KEPT_MS = 4 * LIMITS.confirmationMs;

/**
 * One client's calls that wait for an answer. A `requestState` is a random name for one of them and holds nothing, so
 * there is nothing in it to sign, and a restart voids it.
 */
export class PausedCalls {
  readonly #calls = new Map<unknown, PausedCall & { expiry: NodeJS.Timeout }>();

  /** Gives the `requestState` for the question. */
  add(paused: PausedCall): string {
    const state = randomBytes(32).toString("base64url");
    this.#calls.set(state, { ...paused, expiry: setTimeout(() => this.#calls.delete(state), KEPT_MS).unref() });
    return state;
  }

  /** Works once, and only with the request that raised the question. */
  take(state: unknown, request: unknown): PausedCall | undefined {
    const paused = this.#calls.get(state);
    if (!paused || !isDeepStrictEqual(paused.request, request)) return undefined;
    clearTimeout(paused.expiry);
    this.#calls.delete(state);
    return paused;
  }
}
