import { createHmac, randomBytes } from "node:crypto";
import * as z from "zod/mini";
import { HOSTED_LIMITS } from "../../core/hosted/limits";
import { sha256 } from "../../core/util/names";
import { withChecksum, withoutChecksum } from "./checksum";

export const issueSchema = z.object({
  at: z.number(),
  /** With the refresh token before, it yields this issue's tokens. Alone it yields nothing. */
  salt: z.string(),
  refreshHash: z.string(),
  /** Absent once that token was revoked. */
  accessHash: z.optional(z.string()),
  /** Nobody has shown its access token yet, so the answer that held it may never have arrived. */
  isUnseen: z.optional(z.boolean()),
});

/** What is stored of one pair of tokens. */
export type Issue = z.infer<typeof issueSchema>;

export interface Rotation {
  accessToken: string;
  refreshToken: string;
  issuedAt: number;
  /** What to store from now on, oldest first. */
  issues: Issue[];
}

/** Tells an access token from a key. */
export const ACCESS_PREFIX = "rba_";
const MAX_ISSUES = 50;

export function firstIssue(): Rotation {
  return issueAfter(`rbr_${randomSecret()}.`, []);
}

/**
 * The tokens that follow `refreshToken`, or none if its grace is over. A retry gets the same ones as the request that
 * it repeats, so that it does not matter which of the answers a client keeps. The grace does not run out on tokens that
 * were never used: a Mac that wakes from sleep answers a client that has long hung up.
 */
export function rotate(refreshToken: string, issues: Issue[], graceMs: number): Rotation | undefined {
  const index = issues.findIndex(({ refreshHash }) => refreshHash === sha256(refreshToken));
  if (index < 0) return undefined;
  const [next, ...later] = issues.slice(index + 1);
  if (!next) return issueAfter(refreshToken, issues);
  if (Date.now() - next.at > graceMs) {
    if (!next.isUnseen || later.length > 0) return undefined;
    const again = { ...next, at: Date.now() };
    return { ...derive(refreshToken, again), issues: issues.with(-1, again) };
  }
  const newest = later.reduce((tokens, issue) => derive(tokens.refreshToken, issue), derive(refreshToken, next));
  return { ...newest, issues };
}

/** All refresh tokens of a grant begin alike. So a spent one is known however old it is, and a garbled one is not. */
export function familyHashOf(refreshToken: string): string | undefined {
  return withoutChecksum(refreshToken) && sha256(familyOf(refreshToken));
}

export function isLive({ at }: Issue): boolean {
  return Date.now() - at < HOSTED_LIMITS.accessMs;
}

export function randomSecret(): string {
  return randomBytes(32).toString("base64url");
}

function issueAfter(previous: string, issues: Issue[]): Rotation {
  const fresh = { at: Date.now(), salt: randomSecret(), isUnseen: true };
  const tokens = derive(previous, fresh);
  const all = [
    ...issues,
    { ...fresh, refreshHash: sha256(tokens.refreshToken), accessHash: sha256(tokens.accessToken) },
  ];
  // An issue's refresh token outlives its access token, until the grace that begins with the next issue is over.
  return { ...tokens, issues: all.filter((issue, index) => isLive(all[index + 1] ?? issue)).slice(-MAX_ISSUES) };
}

function derive(previous: string, { salt, at }: Pick<Issue, "salt" | "at">): Omit<Rotation, "issues"> {
  const secret = (use: string): string => createHmac("sha256", previous).update(`${use} ${salt}`).digest("base64url");
  return {
    accessToken: ACCESS_PREFIX + secret("access"),
    refreshToken: withChecksum(`${familyOf(previous)}.${secret("refresh")}`),
    issuedAt: at,
  };
}

function familyOf(refreshToken: string): string {
  return refreshToken.slice(0, refreshToken.indexOf("."));
}
