import type { Catalog } from "../../core/catalog/catalog";
import type { Host, Question } from "../../core/messages/job";
import { settingsOf } from "../../core/settings/tools-config";
import type { Secrets } from "../../core/util/secrets";
import { withAsker } from "../clients/client";
import type { Caller, Target } from "./call";
import { askUser, wordQuestion } from "./confirm";

/** The questions that one call puts to the user. They end with `signal`, and none starts after it. */
export function consentFor(
  catalog: Catalog,
  { extension, entry }: Target,
  { askers, client }: Caller,
  secrets: Secrets,
  signal: AbortSignal,
): Pick<Host, "confirm" | "mayPaste"> {
  const isSkipped = (): boolean => settingsOf(catalog.config, extension.name).confirm === "skip";
  const ask = async (question: Question): Promise<boolean> => {
    // Before they are cut to length, which would leave the start of a secret.
    const details = question.details.map((detail) => secrets.redact(detail));
    const text = wordQuestion(extension, { ...question, title: secrets.redact(question.title), details });
    const answer = await askUser(askers, extension, withAsker(client, text), signal);
    // It may have been turned off meanwhile.
    client.catalog.resolve(extension.name, entry.id);
    return answer;
  };

  return {
    confirm: async (question) => isSkipped() || ask(question),
    async mayPaste(app, text) {
      if (isSkipped()) return true;
      if (!app) return false;
      return ask({ title: `Paste this into ${app}?`, details: [text], isDestructive: false }).catch(() => false);
    },
  };
}
