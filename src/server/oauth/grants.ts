import { join } from "node:path";
import * as z from "zod/mini";
import { type Access, accessSchema } from "../../core/clients/access";
import { readRecord } from "../../core/clients/records";
import { addClient, freeName, removeClient } from "../../core/clients/registry";
import { HOSTED_LIMITS } from "../../core/hosted/limits";
import { hashWithAccess } from "../../core/hosted/pairing";
import type { Paths } from "../../core/settings/paths";
import { Store } from "../../core/settings/store";
import { ifDiskAllows } from "../../core/system/disk";
import { cachedUntilChanged } from "../../core/system/files";
import type { Log } from "../../core/system/log";
import { isObject } from "../../core/util/json";
import { sha256 } from "../../core/util/names";
import { refreshGraceOf } from "./applications";
import { Failure } from "./failure";
import {
  familyHashOf,
  firstIssue,
  isLive,
  type Issue,
  issueSchema,
  randomSecret,
  rotate,
  type Rotation,
} from "./rotation";

const grantSchema = z.object({
  /** The public URL that it was made for. It holds for no other. */
  origin: z.string(),
  applicationId: z.string(),
  name: z.string(),
  /** What the client starts with. From then on, its own record counts. */
  access: z.optional(accessSchema),
  /** What earlier releases have in its place. They would drop every grant if one lacked it, or had exceptions. */
  share: accessSchema.shape.share,
  redirectUri: z.string(),
  codeChallenge: z.string(),
  codeHash: z.string(),
  codeExpiresAt: z.number(),
  isCodeSpent: z.boolean(),
  /** These three come when the code is exchanged. */
  client: z.optional(z.object({ id: z.string(), name: z.string() })),
  familyHash: z.optional(z.string()),
  issues: z.array(issueSchema),
});

/** One consent of the owner's, and the tokens that came of it. */
export type Grant = z.infer<typeof grantSchema>;

/** The grants of one public URL. Only the owner's consent adds one, and only a request that names one writes. */
export class Grants {
  readonly #store: Store<{ grants: Grant[] }>;
  readonly #all: () => Grant[];

  constructor(
    private readonly paths: Paths,
    private readonly origin: string,
    private readonly log: Log,
  ) {
    this.#store = new Store(join(paths.state, "grants.json"), z.object({ grants: z.array(grantSchema) }));
    const read = (): Grant[] => this.#store.read()?.grants.filter((grant) => grant.origin === origin) ?? [];
    this.#all = cachedUntilChanged(this.#store.file, read);
  }

  /** Gives the authorization code. */
  add(consent: Pick<Grant, "applicationId" | "name" | "redirectUri" | "codeChallenge"> & { access: Access }): string {
    const code = randomSecret();
    const codeHash = hashWithAccess(code, consent.access);
    const codeExpiresAt = Date.now() + HOSTED_LIMITS.codeMs;
    const grant = {
      ...consent,
      share: isObject(consent.access.share) ? [] : consent.access.share,
      origin: this.origin,
      codeHash,
      codeExpiresAt,
      isCodeSpent: false,
      issues: [],
    };
    this.#store.update((stored) => ({ grants: [...(stored?.grants ?? []).filter((old) => this.#holds(old)), grant] }));
    return code;
  }

  withCode(code: string): Grant | undefined {
    return this.#find((grant) => grant.codeHash === hashWithAccess(code, accessOf(grant)));
  }

  withRefreshToken(token: string): Grant | undefined {
    const hash = familyHashOf(token);
    return hash ? this.#find(({ familyHash }) => familyHash === hash) : undefined;
  }

  /** This runs for every call, so it leaves it to the caller to see whether the grant's client is still there. */
  withAccessToken(token: string): Grant | undefined {
    const hash = sha256(token);
    return this.#all().find(({ issues }) => issues.some((issue) => issue.accessHash === hash && isLive(issue)));
  }

  /** Notes that a client has shown this access token, and so has received the refresh token that came with it. */
  noteSeen(token: string): void {
    const hash = sha256(token);
    const isNews = ({ accessHash, isUnseen }: Issue): boolean => accessHash === hash && !!isUnseen;
    const grant = this.#all().find(({ issues }) => issues.some(isNews));
    const seen = (issue: Issue): Issue => (isNews(issue) ? { ...issue, isUnseen: undefined } : issue);
    if (grant) ifDiskAllows(() => this.#change(grant, (current) => ({ ...current, issues: current.issues.map(seen) })));
  }

  /** Whether it is one of a grant's latest access tokens, even an expired one. */
  hasIssued(token: string): boolean {
    const hash = sha256(token);
    return !!this.#find(({ issues }) => issues.some(({ accessHash }) => accessHash === hash));
  }

  /** False if it was spent already. */
  spendCode(grant: Grant): boolean {
    let wasFresh = false;
    this.#change(grant, (current) => {
      wasFresh = !current.isCodeSpent;
      return { ...current, isCodeSpent: true };
    });
    return wasFresh;
  }

  /** Makes the grant's application one of RayBridge's clients, and issues its first tokens. */
  redeem(grant: Grant): Rotation | undefined {
    if (grant.client) return void this.#end(grant, "its authorization code was used twice");
    const first = firstIssue();
    const name = freeName(this.paths, grant.name);
    const { id } = addClient(this.paths, { ...accessOf(grant), name, kind: "paired", layout: "auto" }).client;
    const familyHash = familyHashOf(first.refreshToken);
    this.#change(grant, (current) => ({ ...current, client: { id, name }, familyHash, issues: first.issues }));
    this.log(`Paired ${name}`);
    return first;
  }

  refresh(grant: Grant, refreshToken: string): Rotation | undefined {
    let rotation: Rotation | undefined;
    this.#change(grant, (current) => {
      rotation = rotate(refreshToken, current.issues, refreshGraceOf(grant.applicationId));
      return { ...current, issues: rotation?.issues ?? current.issues };
    });
    if (!rotation) this.#end(grant, "a spent refresh token was used again, so someone else may have a copy");
    return rotation;
  }

  /** Ends an access token, or the whole grant of a refresh token. False if it is neither. */
  revoke(token: string, applicationId: string | undefined): boolean {
    const whole = this.withRefreshToken(token);
    const part = this.withAccessToken(token);
    const owner = (whole ?? part)?.applicationId;
    if (owner && applicationId && owner !== applicationId)
      throw new Failure("invalid_grant", "This token was issued to another client.");
    if (whole) this.#end(whole, "it revoked its access");
    const without = (issue: Issue): Issue =>
      issue.accessHash === sha256(token) ? { ...issue, accessHash: undefined, isUnseen: undefined } : issue;
    if (part) this.#change(part, (current) => ({ ...current, issues: current.issues.map(without) }));
    return !!(whole ?? part);
  }

  /** Its client goes with it, which ends that client's streams and calls. */
  #end(grant: Grant, reason: string): void {
    if (grant.client && this.#hasClient(grant)) removeClient(this.paths, grant.client.name);
    this.#change(grant, () => undefined);
    this.log(`Unpaired ${grant.client?.name ?? grant.name}: ${reason}`);
  }

  #find(isWanted: (grant: Grant) => boolean): Grant | undefined {
    return this.#all().find((grant) => isWanted(grant) && this.#holds(grant));
  }

  #holds(grant: Grant): boolean {
    const newest = grant.issues.at(-1);
    if (!newest) return Date.now() < grant.codeExpiresAt;
    return Date.now() - newest.at < HOSTED_LIMITS.grantIdleMs && this.#hasClient(grant);
  }

  #hasClient({ client }: Grant): boolean {
    return !!client && readRecord(this.paths, client.name)?.id === client.id;
  }

  /** `change` sees the grant as it is on the disk, which a second server may share. */
  #change({ codeHash }: Grant, change: (current: Grant) => Grant | undefined): void {
    this.#store.update((stored) => ({
      grants: (stored?.grants ?? []).flatMap((grant) => (grant.codeHash === codeHash ? (change(grant) ?? []) : grant)),
    }));
  }
}

function accessOf({ access, share }: Grant): Access {
  return access ?? { share };
}
