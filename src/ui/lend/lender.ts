import { AI, BrowserExtension, getSelectedText, WindowManagement } from "@raycast/api";
import * as z from "zod/mini";
import type { Borrower, Lender, LentFunction } from "../../core/messages/loan";
import type { Channel } from "../../core/supervisor/channel";
import { check, isObject } from "../../core/util/json";

const number = z.optional(z.number());
const text = z.optional(z.string());
const askOptions = z.object({
  creativity: z.optional(z.union([z.enum(["none", "low", "medium", "high", "maximum"]), z.number()])),
  // Newer extensions name models that this API's enum lacks.
  model: z.optional(z.custom<AI.Model>((model) => typeof model === "string" || isObject(model))),
});
const contentOptions = z.object({
  format: z.optional(z.enum(["html", "text", "markdown"])),
  cssSelector: text,
  tabId: number,
});
const bounds = z.object({
  position: z.optional(z.object({ x: number, y: number })),
  size: z.optional(z.object({ width: number, height: number })),
});
const boundsOptions = z.union([
  z.object({ id: z.string(), bounds: z.literal("fullscreen") }),
  z.object({ id: z.string(), bounds, desktopId: text }),
]);

/** Carries out one borrower's request with the real API. */
export function lenderFor(channel: Channel<Borrower>): Lender {
  const functions: Record<LentFunction, (args: unknown[]) => Promise<unknown>> = {
    "AI.ask"([prompt, options]) {
      const closed = new AbortController();
      void channel.closed.then(() => closed.abort());
      const answer = AI.ask(parse(z.string(), prompt), { ...parse(askOptions, options ?? {}), signal: closed.signal });
      answer.on("data", (chunk) => void channel.call("data", chunk).catch(() => {}));
      return answer;
    },
    "BrowserExtension.getContent": ([options]) => BrowserExtension.getContent(parse(contentOptions, options ?? {})),
    "BrowserExtension.getTabs": () => BrowserExtension.getTabs(),
    "WindowManagement.getActiveWindow": () => WindowManagement.getActiveWindow(),
    "WindowManagement.getDesktops": () => WindowManagement.getDesktops(),
    "WindowManagement.getWindowsOnActiveDesktop": () => WindowManagement.getWindowsOnActiveDesktop(),
    "WindowManagement.setWindowBounds": ([options]) => WindowManagement.setWindowBounds(parse(boundsOptions, options)),
    getSelectedText: () => getSelectedText(),
  };
  return {
    async carryOut(name, args) {
      if (!Object.hasOwn(functions, name)) throw new Error("RayBridge does not lend that function.");
      return functions[name](args);
    },
  };
}

function parse<T>(schema: z.ZodMiniType<T>, value: unknown): T {
  const { success, data, error } = check(schema, value);
  if (success) return data;
  throw new Error(`The extension passed an invalid ${error.issues[0]?.path.join(".") || "argument"}.`);
}
