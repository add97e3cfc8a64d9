import type { Alert, Toast as RaycastToast } from "@raycast/api";
import { messageOf } from "../../core/util/errors";
import type { Question } from "../../core/messages/job";
import type { JsonObject } from "../../core/util/json";
import { joinPresent } from "../../core/util/text";
import { ENUMS } from "./enums";
import type { Run } from "./run";

const TOAST_FIELDS = ["style", "title", "message", "primaryAction", "secondaryAction"];

/** What Raycast would show the user goes to the client. */
export function createFeedback(run: Run): JsonObject {
  const untold: (() => void)[] = [];
  const tellChanges = (): void => untold.splice(0).forEach((tell) => tell());

  // A spinner that has gone would read as work that is unfinished.
  let spinner: object | undefined;
  const replaceSpinner = (next?: object): void => {
    if (spinner) run.journal.withdraw(spinner);
    spinner = next;
  };

  class Toast {
    static readonly Style = ENUMS["Toast.Style"];
    readonly #options: JsonObject;
    #isShown = false;
    #isChanged = false;

    constructor(options: object) {
      this.#options = { style: Toast.Style.Success, ...options };
      for (const field of TOAST_FIELDS) {
        Object.defineProperty(this, field, {
          enumerable: true,
          get: () => this.#options[field],
          set: (value) => this.#change(field, value),
        });
      }
    }

    async show(): Promise<void> {
      this.#isShown = true;
      if (run.screens) run.screens.toast = this;
      tellChanges();
      this.#report();
    }

    async hide(): Promise<void> {
      tellChanges();
      this.#isShown = false;
      if (spinner === this) replaceSpinner();
      if (run.screens?.toast === this) run.screens.toast = undefined;
    }

    // Style, title and message are usually set in a row, and make one update. It is told before any later toast.
    #change(field: string, value: unknown): void {
      this.#options[field] = value;
      if (!this.#isShown || this.#isChanged) return;
      this.#isChanged = true;
      untold.push(() => this.#report());
      queueMicrotask(tellChanges);
    }

    #report(): void {
      this.#isChanged = false;
      const { style, title, message } = this.#options;
      const text = [title, message].filter(Boolean).map(messageOf).join(": ");
      replaceSpinner(style === Toast.Style.Animated ? this : undefined);
      run.report(style === Toast.Style.Failure ? "failure" : "toast", text, this);
    }
  }

  return {
    Toast,

    async showToast(options: RaycastToast.Options | string, title?: string, message?: string) {
      const toast = new Toast(typeof options === "string" ? { style: options, title, message } : options);
      await toast.show();
      return toast;
    },

    async showHUD(title: string) {
      if (run.screens) run.screens.hasLeft = true;
      tellChanges();
      replaceSpinner();
      run.report("hud", String(title));
    },

    async confirmAlert({ title, message, primaryAction, dismissAction }: Alert.Options) {
      const isConfirmed = await ask(run, {
        title: String(title),
        details: message ? [String(message)] : [],
        isDestructive: primaryAction?.style === "destructive",
      });
      await (isConfirmed ? primaryAction : dismissAction)?.onAction?.();
      return isConfirmed;
    },

    async updateCommandMetadata({ subtitle }: { subtitle?: string | null }) {
      run.report("effect", joinPresent(["The command's subtitle", subtitle || "(none)"], ": "));
    },

    captureException: (exception: unknown) => run.report("effect", `Caught an error: ${messageOf(exception)}`),
  };
}

/** A view outlives a question that nobody could answer. It is told no, which is the one reply that is safe. */
async function ask(run: Run, question: Question): Promise<boolean> {
  const { view, isWaiting } = run;
  try {
    run.warmth.changed();
    if (await run.request("confirm", question)) return true;
    run.report("failure", `The user declined: ${question.title}`);
    run.journal.declined = question.title;
    return false;
  } catch (error) {
    if (!view) throw error;
    if (isWaiting) run.report("failure", `Answered no, as the user cannot be asked between calls: ${question.title}`);
    else view.fail(error);
    return false;
  }
}
