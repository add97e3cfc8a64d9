import { isObject } from "../core/util/json";
import { intercept } from "./intercept";

/**
 * Trusts the system's certificates beside Node's own, as Raycast does, from Node 22.15 on. Node's flag for that cannot
 * be given to a worker, or to a `raybridge serve` that a client starts. They are read at the first TLS connection.
 */
export function trustSystemCertificates(): void {
  if (parseInt(process.versions.node) < 22) return;
  const tls = process.getBuiltinModule?.("node:tls");
  if (!tls?.getCACertificates) return;

  let prepared: { ca?: string[] } | undefined;
  const prepare = (): { ca?: string[] } => {
    const own = new Set(tls.getCACertificates("default"));
    const ca = [...new Set([...own, ...tls.getCACertificates("system")])];
    if (ca.length === own.size) return {};
    // Before Node 22.19, each connection has to be given the list.
    if (!tls.setDefaultCACertificates) return { ca };
    tls.setDefaultCACertificates(ca);
    return {};
  };
  intercept(tls, ["createSecureContext"], ([options = {}], proceed) => {
    prepared ??= prepare();
    return proceed([isObject(options) && !options.ca ? { ...options, ...prepared } : options]);
  });
}
