import * as z from "zod/mini";
import type { Paths } from "../settings/paths";
import { hostOf, isLoopback } from "../system/network";
import { messageOf } from "../util/errors";
import { check, tryParseJson } from "../util/json";
import { readTunnel } from "./public-url";
import { findTailscale, runTailscale } from "./tailscale";

const statusSchema = z.object({ BackendState: z.string(), Self: z.nullish(z.object({ DNSName: z.string() })) });

const byName = <T>(value: z.ZodMiniType<T>): z.ZodMiniType<Record<string, T> | null | undefined> =>
  z.nullish(z.record(z.string(), value));
const servedSchema = z.object({
  TCP: byName(z.unknown()),
  Web: byName(z.object({ Handlers: byName(z.object({ Proxy: z.optional(z.string()) })) })),
  AllowFunnel: byName(z.boolean()),
});
/** `Foreground` has what is served by commands that run without `--bg`. */
const configSchema = z.nullable(z.extend(servedSchema, { Foreground: byName(servedSchema) }));

/** What this Mac's port 443 does in Tailscale. Hosted clients call no other port. */
export type Funnel =
  | { kind: "unavailable"; reason: string }
  /** `taken`: it serves something else of the user's, in public or not. */
  | { kind: "off" | "taken"; program: string; url: string }
  /** It leads to `port`, which is the server's or once was. `isShared`: the user has added other paths. */
  | { kind: "on"; program: string; url: string; port: number; isShared: boolean };

export const FUNNEL_TAKEN =
  "Tailscale serves something else on port 443 of this Mac, and RayBridge leaves that alone. Turn it off first (see `tailscale funnel status`), or use another tunnel.";

/** Gives nothing if Tailscale is not installed. */
export async function readFunnel(paths: Paths, serverPort: number): Promise<Funnel | undefined> {
  const program = findTailscale(paths);
  if (!program) return undefined;
  try {
    const { BackendState, Self } = await ask(program, ["status"], statusSchema);
    const host = hostOf(Self?.DNSName ?? "");
    if (BackendState !== "Running") throw new Error("Tailscale is not connected. Open its app, and connect.");
    if (!host) throw new Error("This Mac has no name in Tailscale. Turn MagicDNS on in its admin console.");

    const config = await ask(program, ["funnel", "status"], configSchema);
    const place = { program, url: `https://${host}` };
    const handlers = config?.Web?.[`${host}:443`]?.Handlers ?? {};
    const port = loopbackPortOf(handlers["/"]?.Proxy ?? "");
    if (config?.AllowFunnel?.[`${host}:443`] && port && [serverPort, readTunnel(paths)?.funnelPort].includes(port))
      return { ...place, kind: "on", port, isShared: Object.keys(handlers).length > 1 };

    const isTaken = [config, ...Object.values(config?.Foreground ?? {})].some(
      (served) => served?.TCP?.["443"] || served?.Web?.[`${host}:443`],
    );
    return { ...place, kind: isTaken ? "taken" : "off" };
  } catch (error) {
    return { kind: "unavailable", reason: messageOf(error) };
  }
}

export async function turnFunnelOn(paths: Paths, port: number): Promise<void> {
  const { program } = usable(await readFunnel(paths, port));
  await runTailscale(program, ["funnel", "--bg", String(port)]);
  // It can report success with nothing set up.
  const after = await readFunnel(paths, port);
  if (after?.kind !== "on" || after.port !== port)
    throw new Error(
      `Tailscale did not turn Funnel on. Run \`tailscale funnel --bg ${port}\` in a terminal to see why.`,
    );
}

/** Only RayBridge's own. */
export async function turnFunnelOff(paths: Paths, port: number): Promise<void> {
  const funnel = await readFunnel(paths, port);
  if (funnel?.kind === "unavailable") throw new Error(funnel.reason);
  if (funnel?.kind !== "on") return;
  await runTailscale(funnel.program, ["funnel", "--https=443", ...(funnel.isShared ? ["--set-path=/"] : []), "off"]);
  const after = await readFunnel(paths, port);
  if (after?.kind === "on" || after?.kind === "unavailable")
    throw new Error("Funnel may still be on. Run `tailscale funnel --https=443 off` in a terminal to see why.");
}

/** The Funnel if RayBridge may set it up, else an error that says why not. */
export function usable(funnel: Funnel | undefined): { program: string; url: string } {
  if (!funnel) throw new Error("Tailscale is not installed.");
  if (funnel.kind === "unavailable") throw new Error(funnel.reason);
  if (funnel.kind === "taken") throw new Error(FUNNEL_TAKEN);
  return funnel;
}

/** What cannot be read is never taken for an empty set-up. */
async function ask<T>(program: string, command: string[], schema: z.ZodMiniType<T>): Promise<T> {
  const answer = check(schema, tryParseJson(await runTailscale(program, [...command, "--json"])));
  if (answer.success) return answer.data;
  throw new Error(`The answer to \`tailscale ${command.join(" ")}\` cannot be read. Update Tailscale.`);
}

function loopbackPortOf(proxy: string): number | undefined {
  const port = /^http:\/\/[^/]+:(\d+)\/?$/.exec(proxy)?.[1];
  return port && isLoopback(proxy) ? Number(port) : undefined;
}
