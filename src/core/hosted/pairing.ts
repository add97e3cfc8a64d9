import { randomInt } from "node:crypto";
import { join } from "node:path";
import * as z from "zod/mini";
import { type Access, accessSchema, termsOf } from "../clients/access";
import type { Share } from "../clients/share";
import type { Level } from "../settings/levels";
import { withLock } from "../settings/lock";
import type { Paths } from "../settings/paths";
import { Store } from "../settings/store";
import { sha256 } from "../util/names";
import { HOSTED_LIMITS } from "./limits";

const schema = z.extend(accessSchema, { hash: z.string(), expiresAt: z.number(), triesLeft: z.number() });
type Pairing = z.infer<typeof schema>;

/** Without the characters that look like others. Eight of them make 39 bits, against five tries. */
const ALPHABET = "23456789ABCDEFGHJKMNPQRSTVWXYZ";

/** Makes the one-time code by which the owner lets one hosted client in. It replaces an earlier one. */
export function openPairing(paths: Paths, share: Share, confirm?: Level): { code: string; expiresAt: number } {
  const half = (): string => Array.from({ length: 4 }, () => ALPHABET[randomInt(ALPHABET.length)]).join("");
  const code = `${half()}-${half()}`;
  const expiresAt = Date.now() + HOSTED_LIMITS.pairingMs;
  const hash = hashWithAccess(normalize(code), { share, confirm });
  storeOf(paths).update(() => ({ hash, share, confirm, expiresAt, triesLeft: HOSTED_LIMITS.pairingTries }));
  return { code, expiresAt };
}

export function isPairingOpen(paths: Paths): boolean {
  return isOpen(storeOf(paths).read());
}

/** Uses the code up and gives its access, or uses up a try. With no code open, a guess writes nothing. */
export function redeemPairing(paths: Paths, typed: string): Access | undefined {
  if (!isPairingOpen(paths)) return undefined;
  const store = storeOf(paths);
  return withLock(store.file, () => {
    const pairing = store.read();
    if (!isOpen(pairing)) return undefined;
    // The try counts before it is judged, so that a full disk grants no free guesses.
    store.write({ ...pairing, triesLeft: pairing.triesLeft - 1 });
    if (hashWithAccess(normalize(typed), pairing) !== pairing.hash) return undefined;
    store.remove();
    return { share: pairing.share, confirm: pairing.confirm };
  });
}

/** A code fits only the access that it was made for, so that no damage to a file can widen that. */
export function hashWithAccess(code: string, access: Access): string {
  return sha256(JSON.stringify([code, termsOf(access)]));
}

function isOpen(pairing: Pairing | undefined): pairing is Pairing {
  return !!pairing && pairing.triesLeft > 0 && Date.now() < pairing.expiresAt;
}

function normalize(code: string): string {
  return code.toUpperCase().replace(/[\s\p{Pd}]/gu, "");
}

function storeOf(paths: Paths): Store<Pairing> {
  return new Store(join(paths.state, "pairing.json"), schema);
}
