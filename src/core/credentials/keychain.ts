import { join } from "node:path";
import * as z from "zod/mini";
import type { Paths } from "../settings/paths";
import { Store } from "../settings/store";
import { LIMITS } from "../util/limits";
import { sha256 } from "../util/names";
import { ProgramError, runProgram } from "../system/programs";
import { within } from "../util/promises";

const SALT = "yvkwWXzxPPBAqY2tmaKrB*DvYjjMaeEf";
const DENIED_CODES = [51, 128];
export const RETRY_HINT = 'Choose "Retry Keychain Access" in Manage Extensions, or run `raybridge retry-keychain`.';
export const DENIED = `Keychain access to Raycast's database key was denied. ${RETRY_HINT}`;
const UNANSWERED =
  "The Keychain is asking for access to Raycast's database key. Answer its prompt on the Mac, then try again.";
const BY_EXIT_CODE: Record<number, string> = {
  36: "The Keychain is locked, or there is no desktop session in which it could ask. Unlock it on the Mac, then try again.",
  44: "The Keychain holds no key for Raycast's database. Open Raycast once, then try again.",
};

const schema = z.object({ isDenied: z.boolean(), retriedAt: z.optional(z.number()) });

/** On disk, so that neither a restart nor a second bridge process asks again after a no. */
function consentStore(paths: Paths): Store<z.infer<typeof schema>> {
  return new Store(join(paths.state, "keychain.json"), schema);
}

export function isKeychainDenied(paths: Paths): boolean {
  return consentStore(paths).read()?.isDenied ?? false;
}

/** Lets the next call that needs the key ask for it anew, in every bridge process. */
export function retryKeychain(paths: Paths): void {
  consentStore(paths).write({ isDenied: false, retriedAt: Date.now() });
}

/** The passphrase of Raycast 1's database. It is asked for once, and is kept in memory only. */
export class Keychain {
  readonly #closing = new AbortController();
  #request?: { retriedAt?: number; askedAt: number; passphrase: Promise<string> };

  constructor(private readonly paths: Paths) {}

  async passphrase(): Promise<string> {
    const consent = consentStore(this.paths).read();
    if (consent?.isDenied) throw new Error(DENIED);
    if (!this.#request || this.#request.retriedAt !== consent?.retriedAt) {
      this.#request = { retriedAt: consent?.retriedAt, askedAt: Date.now(), passphrase: this.#ask() };
    }
    // The prompt stays up, so a late answer counts. But calls wait for it only while it is new.
    const patience = Math.max(0, this.#request.askedAt + LIMITS.keychainMs - Date.now());
    const passphrase = await within(patience, this.#request.passphrase);
    if (passphrase === undefined) throw new Error(UNANSWERED);
    return passphrase;
  }

  close(): void {
    this.#closing.abort();
  }

  async #ask(): Promise<string> {
    try {
      const args = ["find-generic-password", "-s", "Raycast", "-a", "database_key", "-w"];
      return sha256((await runProgram("security", args, { signal: this.#closing.signal })).trim() + SALT);
    } catch (error) {
      this.#request = undefined;
      if (!(error instanceof ProgramError) || error.exitCode === undefined) throw error;
      if (!DENIED_CODES.includes(error.exitCode)) {
        throw new Error(
          BY_EXIT_CODE[error.exitCode] ?? `The Keychain failed with status ${error.exitCode}. Try again.`,
        );
      }
      consentStore(this.paths).write({ isDenied: true });
      throw new Error(DENIED);
    }
  }
}
