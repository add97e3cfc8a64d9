import type { ElicitRequestFormParams } from "@modelcontextprotocol/sdk/types.js";
import { isObject } from "../../core/util/json";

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
      properties: { confirm: { type: "boolean", title: "Allow", description: "Turn this on to let it go ahead" } },
      required: ["confirm"],
    },
  };
}

/** The yes or no in a client's response. `cancel`, which clients send when nobody is there, is neither. */
export function answerIn(response: unknown): boolean | undefined {
  if (!isObject(response)) return undefined;
  if (response.action === "decline") return false;
  const answer = response.action === "accept" && isObject(response.content) ? response.content.confirm : undefined;
  return typeof answer === "boolean" ? answer : undefined;
}

/** Before there were modes, an empty object meant forms. */
export function takesForms(elicitation: { form?: unknown; url?: unknown } | undefined): boolean {
  return !!elicitation && (!!elicitation.form || !elicitation.url);
}
