import type { Paths } from "../../core/settings/paths";
import { askStatus } from "../../core/supervisor/control";
import { type Connectivity, currentConnectivity } from "../../core/system/connectivity";
import type { Finding } from "./finding";

/** Of the detached server if it runs, since its Node and its variables may be Raycast's and not this terminal's. */
export async function checkConnectivity(paths: Paths): Promise<Finding[]> {
  const own = currentConnectivity();
  const server = (await askStatus(paths))?.connectivity;
  const who = server ? `the server's Node ${server.node}` : `Node ${own.node}`;
  return [checkCertificates(server ?? own, who), ...checkProxy(server ?? own, own, who)];
}

function checkCertificates({ trustsSystem }: Connectivity, who: string): Finding {
  const subject = "Certificates";
  if (trustsSystem) return { subject, level: "ok", message: `tools trust the system's, on ${who}` };
  return {
    subject,
    level: "warning",
    message: `${who} cannot use the system's, so tools fail on a host whose certificate only your Mac trusts`,
    fix: "Start the server from Raycast or on Node 22.15 or later, or name that certificate's file in NODE_EXTRA_CA_CERTS.",
  };
}

function checkProxy({ proxies, unusable, canUseProxy }: Connectivity, own: Connectivity, who: string): Finding[] {
  const subject = "Proxy";
  const warn = (message: string, fix: string): Finding[] => [{ subject, level: "warning", message, fix }];
  if (proxies.length === 0) {
    if (own.proxies.length === 0) return [];
    return warn(`the server was started without ${own.proxies.join(" and ")}`, "Run `raybridge restart` from here.");
  }

  const names = proxies.join(" and ");
  if (!canUseProxy)
    return warn(`${who} ignores ${names}, so tools connect directly`, "Use Node 22.21, or 24.5 or later.");
  if (unusable.length > 0) {
    const message = `Node cannot use the address in ${unusable.join(" and ")}, so tools connect directly`;
    return warn(message, "Write it as http://host:port, then restart the server. A SOCKS proxy does not work.");
  }
  return [{ subject, level: "ok", message: `tools follow ${names}` }];
}
