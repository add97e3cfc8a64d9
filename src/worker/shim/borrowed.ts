import type { AI } from "@raycast/api";
import { LENDING_PREFERENCE, LENT_FUNCTIONS, type LentFunction } from "../../core/messages/loan";
import { readAccess } from "../../core/settings/lending";
import { resolvePaths } from "../../core/settings/paths";
import type { JsonObject } from "../../core/util/json";
import { gate } from "../effects/gate";
import type { Loan } from "./borrow";
import { ENUMS } from "./enums";
import type { Run } from "./run";
import { unavailableError } from "./unavailable";

/** Why each of these needs Raycast. */
const REASONS = {
  AI: "Raycast AI answers only inside Raycast",
  BrowserExtension: "the browser talks only to Raycast",
  WindowManagement: "it needs Raycast's Accessibility access",
  getSelectedText: "it needs Raycast's Accessibility access",
};
const NO_ANSWER = `RayBridge's command "Lend APIs" did not answer. Raycast may be asking the user whether to run it`;

type ApiName = keyof typeof REASONS;

export interface BorrowedApis extends Record<ApiName, object> {
  getSelectedText(): Promise<unknown>;
}

/** Read before any extension can change the environment. */
const paths = resolvePaths();

/** The APIs that only Raycast's app can serve. If the user allows it, they are borrowed from there. */
export function createBorrowed(run: Run): BorrowedApis {
  const call = (api: ApiName, name: LentFunction, args: unknown[], more?: Partial<Loan>): Promise<unknown> =>
    run.perform(async () => {
      // A command's result says what to pass in place of a selection.
      const hasStandIn = api === "getSelectedText" && run.job.entry.mode !== "tool";
      const refuse = (why: string): Error => {
        const reason = `${REASONS[api]}, and ${why}`;
        if (hasStandIn) return new Error(`The Mac's selection cannot be read: ${reason}.`);
        return run.refuse(unavailableError(name, reason));
      };
      const obstacle = obstacleTo(run, api);
      if (obstacle && !hasStandIn && readAccess(paths, api) !== true) await run.link.request("lacks", api);
      if (obstacle) throw refuse(obstacle);
      if (name === "WindowManagement.setWindowBounds") await gate.permit({ kind: "window" });
      const { borrow } = await import("./borrow");
      const answer = await borrow(paths, { name, args, ...more });
      if (!answer) throw refuse(obstacleTo(run, api) ?? NO_ANSWER);
      return answer.value;
    });

  const namespace = (api: ApiName): JsonObject =>
    Object.fromEntries(
      LENT_FUNCTIONS.filter((name) => name.startsWith(api)).map((name) => [
        name.slice(api.length + 1),
        (...args: unknown[]) => call(api, name, args),
      ]),
    );

  function ask(prompt: string, given?: AI.AskOptions): Promise<unknown> {
    const { signal, ...options } = given ?? {};
    const listeners: ((chunk: string) => void)[] = [];
    const data = (chunk: string): void => listeners.forEach((tell) => tell(chunk));
    const answer = call("AI", "AI.ask", [prompt, options], { signal, data });
    return Object.assign(answer, {
      on: (event: string, listener: (chunk: string) => void) => void (event === "data" && listeners.push(listener)),
    });
  }

  return {
    AI: { Model: ENUMS["AI.Model"], ask },
    BrowserExtension: namespace("BrowserExtension"),
    WindowManagement: { DesktopType: ENUMS["WindowManagement.DesktopType"], ...namespace("WindowManagement") },
    getSelectedText: () => call("getSelectedText", "getSelectedText", []),
  };
}

/** `environment.canAccess`, for a run with these `apis`. Whatever else the shim has can be used. */
export function canAccess(run: Run, apis: JsonObject, api: unknown): boolean {
  const name = Object.keys(REASONS).find((name) => apis[name] === api);
  if (name === "getSelectedText" && run.input.text !== undefined) return true;
  return name ? !obstacleTo(run, name) : api !== undefined && Object.values(apis).includes(api);
}

function obstacleTo({ job, isWaiting }: Run, api: string): string | undefined {
  if (job.isSignIn) return "nothing is borrowed from Raycast while signing in";
  if (isWaiting) return "nothing is borrowed from Raycast between calls";
  const access = readAccess(paths, api);
  if (access === undefined) return `"${LENDING_PREFERENCE}" is off in RayBridge's preferences`;
  return access ? undefined : "Raycast does not give this user access to it";
}
