import type { JsonObject } from "../../core/util/json";
import { setUpPlace } from "../../core/util/product";
import { ENUMS } from "./enums";
import type { Job } from "../../core/messages/job";

export function unavailableError(api: string, reason: string): Error {
  return new Error(`${api} is not available through RayBridge: ${reason}. Use Raycast itself for this.`);
}

export function unavailable(api: string, reason: string): () => Promise<never> {
  return () => Promise.reject(unavailableError(api, reason));
}

/** The APIs that only Raycast's app can serve. Each fails in the shape that its callers expect. */
export function createUnavailable({ extension }: Job): JsonObject {
  const namespace = (name: string, methods: string[], reason: string): JsonObject =>
    Object.fromEntries(methods.map((method) => [method, unavailable(`${name}.${method}`, reason)]));
  const ask = unavailable("AI.ask", "Raycast AI answers only inside Raycast");
  const AI = { Model: ENUMS["AI.Model"], ask: () => Object.assign(ask(), { on() {} }) };
  const openPreferences = (): Promise<never> =>
    Promise.reject(
      new Error(`${extension.name} wants its preferences changed. Do that in ${setUpPlace(extension.name)}.`),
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
    launchCommand: unavailable("launchCommand", "a call runs only the tool or command that the client named"),
    openCommandPreferences: openPreferences,
    openExtensionPreferences: openPreferences,
  };
}
