import { join } from "node:path";

export const FUNNEL_HOST = "my-mac.example.ts.net";

/** Puts a stand-in where Tailscale's app has its program. `set` changes its state: see tailscale-program.mjs. */
export function installTailscale(home, initial = {}) {
  const program = join(import.meta.dirname, "tailscale-program.mjs");
  const file = home.path("tailscale.json");
  const app = home.path("Applications", "Tailscale.app", "Contents", "MacOS", "Tailscale");
  home.write(app, `#!/bin/sh\nexec "${process.execPath}" "${program}" "${file}" "$@"\n`, 0o700);
  home.write(file, { host: FUNNEL_HOST, backend: "Running", config: {}, changes: [], ...initial });
  const get = () => JSON.parse(home.read(file));
  return { get, set: (changes) => home.write(file, { ...get(), ...changes }) };
}

/** Tailscale's configuration for serving `port`, to the internet or to the tailnet only. */
export function serving(port, { isPublic = true, path = "/", host = FUNNEL_HOST } = {}) {
  return {
    TCP: { 443: { HTTPS: true } },
    Web: { [`${host}:443`]: { Handlers: { [path]: { Proxy: `http://127.0.0.1:${port}` } } } },
    ...(isPublic && { AllowFunnel: { [`${host}:443`]: true } }),
  };
}
