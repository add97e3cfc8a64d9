import type { ElicitRequestFormParams } from "@modelcontextprotocol/sdk/types.js";
import { isObject, type JsonObject } from "../../core/util/json";
import { type Answer, type Asker, DURATIONS } from "../approval/ask";

/** Nobody reads a question and declines it sooner. */
const READING_MS = 2000;

/** The SDKs' default would cost each server a validator, and `answerIn` checks the only form that there is. */
export const NO_VALIDATOR = {
  getValidator: () => () => ({ valid: false as const, data: undefined, errorMessage: "Forms are not checked here." }),
};

/** It has a field, since a client may accept a form that has none without showing it to anyone. */
export function confirmationForm(message: string): ElicitRequestFormParams {
  return {
    message,
    requestedSchema: {
      type: "object",
      properties: {
        confirm: { type: "boolean", title: "Allow", description: "Turn this on to let it go ahead" },
        remember: {
          type: "string",
          title: "For how long",
          description:
            "With session or always, this client may use this tool or action without asking, whatever its input",
          enum: [...DURATIONS],
          default: "once",
        },
      },
      required: ["confirm"],
    },
  };
}

/** The answer in a client's response. `cancel`, which clients send when nobody is there, is none. */
export function answerIn(response: unknown): Answer | undefined {
  if (!isObject(response)) return undefined;
  if (response.action === "decline") return "no";
  const { confirm, remember }: JsonObject =
    response.action === "accept" && isObject(response.content) ? response.content : {};
  if (typeof confirm !== "boolean") return undefined;
  return confirm ? (DURATIONS.find((duration) => duration === remember) ?? "once") : "no";
}

/**
 * Codex with full access declines every form by itself, at once, which is no answer. Any other program's no stands,
 * however quick: a script means it.
 */
export function withoutOwnDeclines(program: string | undefined, ask: Asker): Asker {
  if (!program?.startsWith("codex")) return ask;
  return async (text, signal) => {
    const askedAt = performance.now();
    const answer = await ask(text, signal);
    return answer === "no" && performance.now() - askedAt < READING_MS ? undefined : answer;
  };
}

/** Before there were modes, an empty object meant forms. */
export function takesForms(elicitation: { form?: unknown; url?: unknown } | undefined): boolean {
  return !!elicitation && (!!elicitation.form || !elicitation.url);
}
