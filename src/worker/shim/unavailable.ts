import type { JsonObject } from "../../core/util/json";
import { setUpPlace } from "../../core/util/product";
import { ENUMS } from "./enums";
import type { Run } from "./run";

export function unavailableError(api: string, reason: string): Error {
  return new Error(`${api} is not available through RayBridge: ${reason}. Use Raycast itself for this.`);
}

export function unavailable(api: string, reason: string): () => Promise<never> {
  return () => Promise.reject(unavailableError(api, reason));
}

/** The APIs that only Raycast's app can serve. Each fails in the shape that its callers expect. */
export function createUnavailable(run: Run): JsonObject & { getSelectedText(): Promise<unknown> } {
  const { extension } = run.job;
  const refused = (api: string, reason: string) => () => Promise.reject(run.refuse(unavailableError(api, reason)));
  const namespace = (name: string, methods: string[], reason: string): JsonObject =>
    Object.fromEntries(methods.map((method) => [method, refused(`${name}.${method}`, reason)]));
  const ask = refused("AI.ask", "Raycast AI answers only inside Raycast");
  const AI = { Model: ENUMS["AI.Model"], ask: () => Object.assign(ask(), { on() {} }) };
  const openPreferences = (): Promise<never> =>
    Promise.reject(
      run.refuse(
        new Error(`${extension.name} wants its preferences changed. Do that in ${setUpPlace(extension.name)}.`),
      ),
    );

  return {
    AI,
    BrowserExtension: namespace("BrowserExtension", ["getContent", "getTabs"], "the browser talks only to Raycast"),
    WindowManagement: {
      DesktopType: ENUMS["WindowManagement.DesktopType"],
      ...namespace(
        "WindowManagement",
        ["getActiveWindow", "getDesktops", "getWindowsOnActiveDesktop", "setWindowBounds"],
        "it needs Raycast's Accessibility access",
      ),
    },
    getSelectedText: unavailable("getSelectedText", "it needs Raycast's Accessibility access"),
    openCommandPreferences: openPreferences,
    openExtensionPreferences: openPreferences,
  };
}
