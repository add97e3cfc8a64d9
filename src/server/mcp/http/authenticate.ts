import { timingSafeEqual } from "node:crypto";
import type { IncomingHttpHeaders } from "node:http";
import { KEY_PREFIX } from "../../../core/clients/registry";
import { sha256 } from "../../../core/util/names";
import type { Client } from "../../clients/client";
import type { Roster } from "../../clients/roster";
import { Refusal } from "./refusal";

/** The client whose key a request bears. Without a `defaultKey`, the server asks for none. */
export function clientWithKey(headers: IncomingHttpHeaders, clients: Roster, defaultKey: string | undefined): Client {
  const given = bearerOf(headers);
  // Hashes have one length, so the comparison does not give away the key's.
  if (defaultKey !== undefined && timingSafeEqual(Buffer.from(sha256(given)), Buffer.from(sha256(defaultKey))))
    return clients.default;

  // Even where no key is needed, a client's key keeps to its share, and a removed client stays out.
  if (given.startsWith(KEY_PREFIX)) {
    const client = clients.withKey(given);
    if (client) return client;
    throw new Refusal(401, "The API key is wrong, or its client was removed. `raybridge clients add` makes a new one.");
  }
  if (defaultKey === undefined) return clients.default;
  throw new Refusal(
    401,
    `The API key is ${given ? "wrong" : "missing"}. Send "Authorization: Bearer KEY". RayBridge's Copy MCP Config has the key.`,
  );
}

export function bearerOf({ authorization = "" }: IncomingHttpHeaders): string {
  return /^bearer\s+(.+)$/i.exec(authorization)?.[1] ?? "";
}
